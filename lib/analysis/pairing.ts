import { ramModuleIdOf, segmentIdOf } from "../binaries/ram-bundle";
import { type BuildFile, rangeOf } from "../formats/build-file";
import { kindByName } from "../formats/file-kind";
import type { PairedBy } from "../report/types";
import { isDataUrl } from "../sourcemap/comments";
import { SourceMapError } from "../sourcemap/problems";
import { type MapHeader, readMapHeader } from "../sourcemap/read";
import { PathIndex } from "../util/path-index";
import { baseName, folderOf, joinPath, withoutQuery } from "../util/paths";
import type { FileHead } from "./generated-file";

export interface Pairing {
  /** Null for an inline map. */
  mapFile: BuildFile | null;
  pairedBy: PairedBy;
}

const MAP_SUFFIXES = [".map", ".map.json", ".sourcemap", ".compiler.map", ".hbc.map", ".packager.map"];

/** Finds each shipped file's map among the maps of a build. It never looks anywhere else. */
export class MapFinder {
  private readonly maps: Map<string, BuildFile>;
  private readonly index: PathIndex;
  /** Maps with no shipped file of their own name beside them: the only ones that a guess may take. */
  private readonly strays: BuildFile[];
  private readonly strayIndex: PathIndex;
  private readonly codeCount: number;
  private readonly headers = new Map<BuildFile, Promise<MapHeader | null>>();

  constructor(maps: readonly BuildFile[], shipped: readonly BuildFile[]) {
    const shippedPaths = new Set(shipped.map((file) => file.path));
    this.maps = new Map(maps.map((file) => [file.path, file]));
    this.codeCount = shipped.filter(({ path }) => kindByName(path) === "js" || path.endsWith(".hbc")).length;
    this.index = new PathIndex(this.maps.keys());
    this.strays = maps.filter((file) => !shippedPaths.has(file.path.replace(/\.map$/, "")));
    this.strayIndex = new PathIndex(this.strays.map((file) => file.path));
  }

  /** From the surest evidence to the least sure. */
  async find({ path, kind, metro, links: { mapUrl, debugId } }: FileHead): Promise<Pairing | null> {
    if (mapUrl && isDataUrl(mapUrl)) return { mapFile: null, pairedBy: "inline" };
    const named = MAP_SUFFIXES.map((suffix) => path + suffix);
    const stem = path.replace(/\.[^./]+$/, "");
    // The pieces of a RAM bundle, and segments, are described by their main bundle's map.
    const isPiece = ramModuleIdOf(path) !== null || segmentIdOf(path) !== null;
    const besideMain = isPiece
      ? [...this.maps.keys()].filter(
          (map) => folderOf(map) === folderOf(path).replace(/\/?js-modules$/, "") || this.maps.size === 1,
        )
      : [];
    // Inside an app, the bundle has another name than the one its map was written under.
    const onlyStray =
      (metro || kind === "hermes" || kind === "ram-bundle") && this.maps.size === 1 && this.codeCount === 1
        ? this.strays[0]?.path
        : undefined;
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
      pair("name", besideMain[0] ?? onlyStray) ??
      null
    );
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
      if (!this.headers.has(file)) this.headers.set(file, headerOf(file));
      const header = await this.headers.get(file);
      if (header && matches(header)) return file.path;
    }
    return undefined;
  }
}

async function headerOf(file: BuildFile): Promise<MapHeader | null> {
  try {
    return readMapHeader(await rangeOf(file));
  } catch (error) {
    if (error instanceof SourceMapError) return null;
    throw error;
  }
}
