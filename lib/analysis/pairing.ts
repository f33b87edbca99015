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
import { getOrCreate, groupBy } from "../util/collections";
import { PathIndex } from "../util/path-index";
import { baseName, folderOf, joinPath, withoutQuery } from "../util/paths";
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
  private readonly strayIndex: PathIndex;
  private readonly byDebugId: HeaderSearch;
  private readonly straysByFileField: HeaderSearch;
  private readonly around: Omit<MapQuestion, "path" | "kind" | "hasTable">;
  private readonly headers = new Map<BuildFile, Promise<MapHeader | null>>();

  constructor(maps: readonly BuildFile[], shipped: readonly BuildFile[]) {
    const shippedPaths = new Set(shipped.map((file) => file.path));
    this.maps = new Map(maps.map((file) => [file.path, file]));
    this.index = new PathIndex(this.maps.keys());
    const strays = maps.filter((file) => !shippedPaths.has(file.path.replace(/\.map$/, "")));
    const headerOf = (file: BuildFile): Promise<MapHeader | null> =>
      getOrCreate(this.headers, file, () => ifReadable(file, readMapHeader));
    this.byDebugId = new HeaderSearch(maps, async (file) => (await headerOf(file))?.debugId);
    this.straysByFileField = new HeaderSearch(strays, async (file) => describedNameIn(await headerOf(file)));
    this.around = {
      maps: [...this.maps.keys()],
      mapsByFolder: groupBy(this.maps.keys(), folderOf),
      mapsByStem: groupByStem(this.maps.keys()),
      strays: strays.map((file) => file.path),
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

    return (
      pair(
        "comment",
        mapUrl ? (this.index.resolveExactly(mapUrl, path) ?? this.resolveUrl(mapUrl, path)) : undefined,
      ) ??
      pair("debug-id", debugId ? await this.byDebugId.find(debugId) : undefined) ??
      pair(
        "name",
        named.find((name) => this.index.has(name)),
      ) ??
      pair("name", named.map((name) => this.strayIndex.resolve(`/${name}`, path)).find(Boolean)) ??
      pair("file-field", await this.straysByFileField.find(baseName(path))) ??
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
}

/** Finds the first map with some value in its header. Maps are read only as far as needed, and once for all searches. */
class HeaderSearch {
  private readonly firstWith = new Map<string, string>();
  private next = 0;

  constructor(
    private readonly maps: readonly BuildFile[],
    private readonly valueOf: (map: BuildFile) => Promise<string | null | undefined>,
  ) {}

  async find(wanted: string): Promise<string | undefined> {
    while (!this.firstWith.has(wanted) && this.next < this.maps.length) {
      const at = this.next;
      const value = await this.valueOf(this.maps[at]);
      if (value && !this.firstWith.has(value)) this.firstWith.set(value, this.maps[at].path);
      // Another search may have gone further meanwhile.
      this.next = Math.max(this.next, at + 1);
    }
    return this.firstWith.get(wanted);
  }
}

const describedNameIn = (header: MapHeader | null): string | undefined =>
  header?.file ? baseName(joinPath(withoutQuery(header.file))) : undefined;

/** `out/main.js.map` is listed under `main` and `main.js`. */
function groupByStem(paths: Iterable<string>): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  for (const path of paths) {
    const name = baseName(path);
    for (let dot = name.indexOf("."); dot >= 0; dot = name.indexOf(".", dot + 1))
      getOrCreate(groups, name.slice(0, dot), (): string[] => []).push(path);
  }
  return groups;
}

async function ifReadable<T>(file: BuildFile, read: (range: ByteRange) => T): Promise<T | null> {
  try {
    return read(await rangeOf(file));
  } catch (error) {
    if (error instanceof SourceMapError) return null;
    throw error;
  }
}
