import { type BuildFile, rangeOf } from "../formats/build-file";
import { composeMaps } from "../sourcemap/compose";
import { encodeUtf8 } from "../sourcemap/encoding";
import { judgeFit } from "../sourcemap/fit";
import { GeneratedText } from "../sourcemap/generated-text";
import { isRamMap } from "../sourcemap/metro-fields";
import { SourceMapError } from "../sourcemap/problems";
import { type ReadOptions, readSourceMap, sourceText } from "../sourcemap/read";
import type { Source, SourceMap } from "../sourcemap/types";
import { MAP_HABITS } from "../toolchains/list";
import { locateSource } from "../toolchains/locate-source";
import { groupBy, unique } from "../util/collections";
import { baseName, folderOf, joinPath } from "../util/paths";

export interface ChainedMap {
  map: SourceMap;
  /** The intermediate maps that were composed into it. */
  through: string[];
}

const LONGEST_CHAIN = 8;
/** Most maps of chunks are smaller, and then are read from the disk only once. */
const BUFFER_BYTES = 4 * 2 ** 20;

/** The maps of a build, and the chains among them: a source that has a map of its own was itself generated. */
export class MapLibrary {
  private readonly byPath: Map<string, BuildFile>;
  private readonly byName: Map<string, BuildFile[]>;
  private readonly unshippedByName: Map<string, BuildFile[]>;
  private shared: { file: BuildFile; map: SourceMap } | undefined;
  private buffer: Uint8Array | undefined;
  private takeBackBuffer = (): void => {};

  /** `shipped` are the paths of files that ship. Their maps join a chain only by exact path, never by name. */
  constructor(maps: readonly BuildFile[], shipped: ReadonlySet<string> = new Set()) {
    const unshipped = maps.filter((file) => !shipped.has(file.path.replace(/\.map$/, "")));
    this.byPath = new Map(maps.map((file) => [file.path, file]));
    this.byName = groupBy(maps, (file) => baseName(file.path));
    this.unshippedByName = groupBy(unshipped, (file) => baseName(file.path));
  }

  hasAny(names: string[]): boolean {
    return names.some((name) => this.byName.has(name));
  }

  /** The hundreds of files of a RAM bundle share one map, which is kept. Any other is its reader's to change. */
  async read(file: BuildFile, options: ReadOptions): Promise<SourceMap> {
    if (this.shared?.file === file && (options.isForSizes || this.shared.map.mappings.hasOriginals))
      return this.shared.map;
    const range = await rangeOf(file);
    if (options.isForSizes) {
      this.takeBackBuffer();
      this.takeBackBuffer = range.borrow((this.buffer ??= new Uint8Array(BUFFER_BYTES)));
    }
    const map = readSourceMap(range, options);
    if (isRamMap(map)) this.shared = { file, map };
    return map;
  }

  /** Leaves the memory of a map's mappings to the next map, unless other files need them too. */
  release(map: SourceMap): void {
    if (!isRamMap(map)) map.mappings.release();
  }

  mayContinue(map: SourceMap, path: string): boolean {
    return !isRamMap(map) && map.sources.some(this.continuationsOf(map, path, [path]));
  }

  async followChains(map: SourceMap, path: string, above: string[] = []): Promise<ChainedMap> {
    const inners = new Map<number, SourceMap>();
    const through: string[] = [];
    const chain = [...above, path];
    if (chain.length >= LONGEST_CHAIN || isRamMap(map)) return { map, through };
    const continuationOf = this.continuationsOf(map, path, chain);
    for (const [index, source] of map.sources.entries()) {
      const file = continuationOf(source);
      const inner = file && (await readIfFitting(file, source));
      if (!file || !inner) continue;
      const followed = await this.followChains(inner, file.path, chain);
      inners.set(index, rebased(followed.map, source));
      through.push(file.path, ...followed.through);
    }
    return { map: inners.size ? composeMaps(map, inners) : map, through };
  }

  /** Finds the map of each source of the map at `from`, other than those that the chain has already passed. */
  private continuationsOf(
    { sources }: SourceMap,
    from: string,
    chain: readonly string[],
  ): (source: Source) => BuildFile | undefined {
    const firstNew = (files: readonly (BuildFile | undefined)[] = []): BuildFile | undefined =>
      files.find((file) => file && !chain.includes(file.path));

    const earlierName = sources.length === 1 ? earlierStepOf(from) : null;
    if (earlierName !== null && this.byName.has(earlierName)) {
      const beside = this.byPath.get(joinPath(folderOf(from), earlierName));
      return () => firstNew([beside]) ?? firstNew(this.byName.get(earlierName));
    }

    let namesakes: Map<string, Source[]> | undefined;
    return ({ name }) => {
      if (!name || !this.byName.has(mapNameOf(name))) return undefined;
      const exact = this.byPath.get(`${joinPath(folderOf(from), name)}.map`);
      if (exact) return firstNew([exact]);
      // A name alone leads to a map only if it can mean no other source.
      const unshipped = this.unshippedByName.get(mapNameOf(name));
      if (!unshipped || name.includes("node_modules")) return undefined;
      namesakes ??= groupBy(sources, (source) => baseName(source.name ?? ""));
      if (namesakes.get(baseName(name))?.length !== 1) return undefined;
      return firstNew(unshipped);
    };
  }
}

const mapNameOf = (source: string): string => `${baseName(source.replaceAll("\\", "/"))}.map`;

const earlierStepOf = (from: string): string | null =>
  MAP_HABITS.map((habits) => habits.earlierStepOf?.(from)).find(Boolean) ?? null;

/** The names of the maps that could continue this one. */
export function chainNamesOf({ sources }: SourceMap, from: string): string[] {
  return unique([...sources.flatMap(({ name }) => (name ? mapNameOf(name) : [])), earlierStepOf(from) ?? []].flat());
}

async function readIfFitting(file: BuildFile, source: Source): Promise<SourceMap | null> {
  try {
    const inner = readSourceMap(await rangeOf(file));
    const text = sourceText(source);
    return text === null || judgeFit(new GeneratedText(encodeUtf8(text), "js"), inner.mappings).kind === "fits"
      ? inner
      : null;
  } catch (error) {
    if (error instanceof SourceMapError) return null;
    throw error;
  }
}

/** An inner map's relative sources start from the folder of the file that it describes. */
function rebased(inner: SourceMap, generated: Source): SourceMap {
  const folder = folderOf(generated.name?.replaceAll("\\", "/") ?? "");
  const moved = (source: Source): Source =>
    folder && source.name && locateSource(source.name).base === "map" && /[./]/.test(source.name)
      ? { ...source, name: `${folder}/${source.name}` }
      : source;
  return { ...inner, sources: inner.sources.map(moved) };
}
