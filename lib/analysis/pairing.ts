import { type BuildFile, rangeOf } from "../formats/build-file";
import { kindByName } from "../formats/file-kind";
import type { PairedBy } from "../report/types";
import type { ByteRange } from "../sourcemap/byte-range";
import { isDataUrl } from "../sourcemap/comments";
import { SourceMapError } from "../sourcemap/problems";
import { type MapHeader, readMapHeader, readSourceMap } from "../sourcemap/read";
import type { SourceMap } from "../sourcemap/types";
import { MAP_HABITS } from "../toolchains/list";
import type { MapQuestion } from "../toolchains/toolchain";
import { PathIndex } from "../util/path-index";
import { baseName, joinPath, withoutQuery } from "../util/paths";
import type { FileHead } from "./generated-file";

export interface Pairing {
  /** Null for an inline map. */
  mapFile: BuildFile | null;
  pairedBy: PairedBy;
}

const MAP_SUFFIXES = [".map", ".map.json", ".sourcemap", ...MAP_HABITS.flatMap(({ suffixes = [] }) => suffixes)];

/** Finds each shipped file's map among the maps of a build. It never looks anywhere else. */
export class MapFinder {
  private readonly maps: Map<string, BuildFile>;
  private readonly index: PathIndex;
  /** Maps with no shipped file of their own name beside them: the only ones that a guess may take. */
  private readonly strays: BuildFile[];
  private readonly strayIndex: PathIndex;
  private readonly around: Pick<MapQuestion, "maps" | "strays" | "scriptCount">;
  private readonly headers = new Map<BuildFile, Promise<MapHeader | null>>();

  constructor(maps: readonly BuildFile[], shipped: readonly BuildFile[]) {
    const shippedPaths = new Set(shipped.map((file) => file.path));
    this.maps = new Map(maps.map((file) => [file.path, file]));
    this.index = new PathIndex(this.maps.keys());
    this.strays = maps.filter((file) => !shippedPaths.has(file.path.replace(/\.map$/, "")));
    this.around = {
      maps: [...this.maps.keys()],
      strays: this.strays.map((file) => file.path),
      scriptCount: shipped.filter(({ path }) => kindByName(path) === "js" || path.endsWith(".hbc")).length,
    };
    this.strayIndex = new PathIndex(this.around.strays);
  }

  /** Where a toolchain writes several maps for one file, what they hold counts for more than their names. */
  async find(head: FileHead): Promise<Pairing | null> {
    let pairing = await this.findByLinks(head);
    if (pairing?.pairedBy === "inline") return pairing;
    for (const habits of MAP_HABITS) {
      const found = pairing?.mapFile?.path;
      const better = await habits.reconsider?.(this.questionAbout(head), found, (path) => this.contentOf(path));
      const mapFile = better !== found && this.maps.get(better ?? "");
      if (mapFile) pairing = { mapFile, pairedBy: "name" };
    }
    return pairing;
  }

  /** From the surest evidence to the least sure. */
  private async findByLinks(head: FileHead): Promise<Pairing | null> {
    const { path } = head;
    const { mapUrl, debugId } = head.links;
    if (mapUrl && isDataUrl(mapUrl)) return { mapFile: null, pairedBy: "inline" };
    const named = MAP_SUFFIXES.map((suffix) => path + suffix);
    const stem = path.replace(/\.[^./]+$/, "");
    const pair = (pairedBy: PairedBy, found: string | undefined): Pairing | undefined => {
      const mapFile = found && this.maps.get(found);
      return mapFile ? { mapFile, pairedBy } : undefined;
    };
    const isNamedBy = (header: MapHeader): boolean =>
      !!header.file && baseName(joinPath(withoutQuery(header.file))) === baseName(path);

    return (
      pair(
        "comment",
        mapUrl ? (this.index.resolveExactly(mapUrl, path) ?? this.resolveUrl(mapUrl, path)) : undefined,
      ) ??
      pair(
        "debug-id",
        debugId ? await this.firstWith([...this.maps.values()], (header) => header.debugId === debugId) : undefined,
      ) ??
      pair(
        "name",
        named.find((name) => this.index.has(name)),
      ) ??
      pair("name", named.map((name) => this.strayIndex.resolve(`/${name}`, path)).find(Boolean)) ??
      pair("file-field", await this.firstWith(this.strays, isNamedBy)) ??
      pair("name", path.endsWith(".css") ? undefined : this.strayIndex.resolveExactly(`${baseName(stem)}.map`, path)) ??
      pair("name", this.guess(head)) ??
      null
    );
  }

  private questionAbout({ path, kind, table }: FileHead): MapQuestion {
    return { path, kind, hasTable: table !== null, ...this.around };
  }

  private guess(head: FileHead): string | undefined {
    return MAP_HABITS.map((habits) => habits.guess?.(this.questionAbout(head))).find(Boolean);
  }

  private async contentOf(path: string): Promise<SourceMap | null> {
    const file = this.maps.get(path);
    return file ? ifReadable(file, (range) => readSourceMap(range, { isForSizes: true })) : null;
  }

  /** A URL that does not lead to a file as it stands may still end in the name of this file's map, or of a stray. */
  private resolveUrl(url: string, from: string): string | undefined {
    const found = this.index.resolve(url, from);
    return found === `${from}.map` ? found : this.strayIndex.resolve(url, from);
  }

  private async firstWith(
    candidates: readonly BuildFile[],
    matches: (header: MapHeader) => boolean,
  ): Promise<string | undefined> {
    for (const file of candidates) {
      if (!this.headers.has(file)) this.headers.set(file, ifReadable(file, readMapHeader));
      const header = await this.headers.get(file);
      if (header && matches(header)) return file.path;
    }
    return undefined;
  }
}

async function ifReadable<T>(file: BuildFile, read: (range: ByteRange) => T): Promise<T | null> {
  try {
    return read(await rangeOf(file));
  } catch (error) {
    if (error instanceof SourceMapError) return null;
    throw error;
  }
}
