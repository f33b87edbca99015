import { ByteRange } from "../sourcemap/byte-range";
import { decodeText, encodeUtf8 } from "../sourcemap/encoding";
import { LINE_BREAK } from "../sourcemap/generated-text";
import { NONE } from "../sourcemap/mappings";
import { mappingsOfSource } from "../sourcemap/reverse-lookup";
import type { Source, SourceMap } from "../sourcemap/types";
import { groupBy } from "../util/collections";
import { PathTree } from "../util/path-tree";
import { hasText } from "./original-source";

export interface SourceFile {
  path: string;
  blob: Blob;
}

/** What a folder gave to the sources of one map that had no text, by module path. */
export interface FoundSources {
  added: string[];
  /** The folder has such a file, but the mappings do not fit it. */
  changed: string[];
  missing: string[];
}

const LARGEST_SOURCE_BYTES = 50e6;
// Compilers leave a few mappings past a line's end, and name what they made up: `_this`, `jsx`.
const MOST_OUTSIDE = 0.02;
const MOST_MISNAMED = 0.25;

/** A user's own copy of the sources, for maps that have no text. */
export class SourceFolder {
  /** Indexes into `files`. Folders that were dropped one after the other can have the same paths. */
  private readonly byPath: Map<string, number[]>;
  private readonly byEnd: PathTree;
  private readonly results = new WeakMap<SourceMap, FoundSources>();

  constructor(
    readonly files: readonly SourceFile[],
    private readonly pathOf: (name: string) => string,
  ) {
    this.byPath = groupBy(files.keys(), (index) => files[index].path);
    this.byEnd = PathTree.of(this.byPath.keys(), "from-end");
  }

  /** Gives each source without text that of its file, if the map fits it. The folder may be at another commit. */
  async complete(map: SourceMap): Promise<FoundSources> {
    const known = this.results.get(map);
    if (known) return known;
    const found: FoundSources = { added: [], changed: [], missing: [] };
    for (const [index, source] of map.sources.entries()) {
      if (hasText(source) || !source.name) continue;
      const path = this.pathOf(source.name);
      found[await this.fill(map, index, source, path)].push(path);
    }
    this.results.set(map, found);
    return found;
  }

  private async fill(map: SourceMap, index: number, source: Source, path: string): Promise<keyof FoundSources> {
    const candidates = this.endingLike(path);
    for (const { blob } of candidates) {
      const text = decodeText(new Uint8Array(await blob.arrayBuffer()));
      if (!text || !fits(map, index, text)) continue;
      source.content = ByteRange.of(encodeUtf8(JSON.stringify(text)));
      return "added";
    }
    return candidates.length ? "changed" : "missing";
  }

  /** The folder can be the project, one above it or one inside it, so one path has to end in the other. */
  private endingLike(path: string): SourceFile[] {
    const segments = path.split("/");
    const alike = this.byEnd.closestTo(path);
    const longer = alike.depth === segments.length ? alike.paths : [];
    const shorter = segments.slice(1).map((_, cut) => segments.slice(cut + 1).join("/"));
    const distanceOf = (file: SourceFile): number => Math.abs(file.path.split("/").length - segments.length);
    return [...longer, ...shorter]
      .flatMap((each) => this.byPath.get(each) ?? [])
      .sort((a, b) => a - b)
      .map((index) => this.files[index])
      .filter((file) => file.blob.size <= LARGEST_SOURCE_BYTES && isInPackage(file.path) === isInPackage(path))
      .sort((a, b) => distanceOf(a) - distanceOf(b));
  }
}

const isInPackage = (path: string): boolean => path.split("/").includes("node_modules");

/** The characters on both sides of a column. */
const WORD_AROUND = /^[\w$]{2}$/;

function fits(map: SourceMap, source: number, text: string): boolean {
  const { originalLine, originalColumn, name } = map.mappings;
  const lines = text.split(LINE_BREAK);
  const indexes = mappingsOfSource(map, source);
  let [outside, named, misnamed] = [0, 0, 0];
  for (const index of indexes) {
    const [line, column] = [lines[originalLine[index]], originalColumn[index]];
    const isInWord = column > 0 && WORD_AROUND.test(line?.slice(column - 1, column + 1) ?? "");
    // A high-resolution map has a mapping for every character.
    if (line === undefined || column > line.length || (isInWord && originalColumn[index - 1] !== column - 1)) outside++;
    if (name[index] === NONE) continue;
    named++;
    if (!line?.includes(map.names[name[index]], column)) misnamed++;
  }
  return outside <= MOST_OUTSIDE * indexes.length && misnamed <= MOST_MISNAMED * named;
}
