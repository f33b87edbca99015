import { getOrCreate, unique } from "../../util/collections";
import { endingsOf } from "../../util/folders";
import { type Compilation, leavesOf, type StatsChunk, type StatsModule } from "../webpack/stats";

/** The plugin's own modules have the path of what they stand for in their names. */
const STAND_IN = /^(provide|consume|container)/;
const RELATIVE_START = /^(\.\.?\/)+/;
const EXTENSION = /\.\w+$/;
/** What follows a path in an identifier, such as a layer or a hash. */
const AFTER_PATH = /\|.*/;

/** Finds the files that an expose or a shared package is in, from the request that names its source. */
export class StatsFiles {
  private readonly byId = new Map<string, { chunk: StatsChunk; position: number }>();
  private readonly byName = new Map<string, StatsChunk>();
  private byEnding: Map<string, StatsModule> | undefined;

  constructor(private readonly compilation: Compilation) {
    for (const [position, chunk] of compilation.chunks.entries()) {
      this.byId.set(chunk.id, { chunk, position });
      for (const name of chunk.names) getOrCreate(this.byName, name, () => chunk);
    }
  }

  /** In the order of the stats. */
  chunksWith(ids: readonly string[] = []): StatsChunk[] {
    return unique(ids)
      .flatMap((id) => this.byId.get(id) ?? [])
      .sort((a, b) => a.position - b.position)
      .map(({ chunk }) => chunk);
  }

  /** The lazy chunk that holds a source, with those that load together with it. */
  filesWith(request: string | undefined, chunkName: string = ""): string[] {
    const chunk =
      this.byName.get(chunkName) ?? this.chunksWith(this.holderOf(request)?.chunks).find(({ initial }) => !initial);
    return chunk ? unique(this.chunksWith([chunk.id, ...chunk.siblings]).flatMap(({ files }) => files)) : [];
  }

  private holderOf(request: string | undefined): StatsModule | undefined {
    if (request === undefined) return undefined;
    const ending = request.replace(RELATIVE_START, "").replaceAll("\\", "/").replace(/^\//, "").replace(EXTENSION, "");
    return (this.byEnding ??= this.indexEndings()).get(ending);
  }

  private indexEndings(): Map<string, StatsModule> {
    const index = new Map<string, StatsModule>();
    for (const module of this.compilation.modules.filter(({ chunks }) => chunks.length)) {
      for (const text of leavesOf(module).flatMap(({ name, identifier }) => [name, identifier])) {
        if (!text || STAND_IN.test(text)) continue;
        for (const ending of endingsOf(text.replace(AFTER_PATH, "").replace(EXTENSION, "")))
          getOrCreate(index, ending, () => module);
      }
    }
    return index;
  }
}
