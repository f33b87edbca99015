import { sourceText } from "../sourcemap/read";
import { mappingsOfSource } from "../sourcemap/reverse-lookup";
import type { Source } from "../sourcemap/types";
import type { InspectedFile } from "./inspected-file";

export interface SourceSummary {
  index: number;
  path: string;
  bytes: number;
  isIgnored: boolean;
  hasText: boolean;
}

export interface OriginalSource {
  index: number;
  path: string;
  text: string | null;
  /** For each line, the bytes of the generated file that come from it. Lines that never shipped are absent. */
  bytesByLine: Map<number, number>;
  /** The distinct mapped positions, in order. */
  lines: Int32Array;
  columns: Int32Array;
}

/** Some tools write an empty text for one that they do not have. */
export const hasText = ({ content }: Source): boolean => content !== null && content.length > '""'.length;

/** Largest first. */
export function listSources(file: InspectedFile): SourceSummary[] {
  const { map, spans } = file;
  if (!map) return [];
  const sources = map.sources.map((source, index) => ({
    index,
    path: file.pathOf(source.name),
    bytes: 0,
    isIgnored: source.ignored,
    hasText: hasText(source),
  }));
  for (let span = 0; span < spans.mapping.length; span++)
    sources[map.mappings.source[spans.mapping[span]]].bytes += spans.end[span] - spans.start[span];
  return sources.sort((a, b) => b.bytes - a.bytes);
}

export function originalSource(file: InspectedFile, index: number): OriginalSource | null {
  const { map, spans } = file;
  const source = map?.sources[index];
  if (!map || !source) return null;
  const { originalLine, originalColumn, source: sourceIndexes } = map.mappings;
  const isSamePlace = (a: number, b: number): boolean =>
    originalLine[a] === originalLine[b] && originalColumn[a] === originalColumn[b];
  const distinct = mappingsOfSource(map, index).filter((mapping, at, all) => !at || !isSamePlace(mapping, all[at - 1]));
  const bytesByLine = new Map<number, number>();
  spans.mapping.forEach((mapping, span) => {
    if (sourceIndexes[mapping] !== index) return;
    const line = originalLine[mapping];
    bytesByLine.set(line, (bytesByLine.get(line) ?? 0) + spans.end[span] - spans.start[span]);
  });
  return {
    index,
    path: file.pathOf(source.name),
    text: sourceText(source) || null,
    bytesByLine,
    lines: Int32Array.from(distinct, (mapping) => originalLine[mapping]),
    columns: Int32Array.from(distinct, (mapping) => originalColumn[mapping]),
  };
}
