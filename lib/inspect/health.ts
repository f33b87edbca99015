import { decodeUtf8 } from "../sourcemap/encoding";
import { placementOf } from "../sourcemap/fit";
import { LINE_BREAK } from "../sourcemap/generated-text";
import { BOUNDARY, NONE } from "../sourcemap/mappings";
import { sourceText } from "../sourcemap/read";
import type { Place, SourceMap } from "../sourcemap/types";
import { problemsOf, type Validation } from "../sourcemap/validate";
import { shorten } from "../util/wording";
import type { InspectedFile } from "./inspected-file";
import { hasText } from "./original-source";

/** How often one kind of fault occurs, with the first few places. */
export interface Fault {
  count: number;
  examples: { generated: Place; detail: string }[];
}

export interface MapHealth {
  mappingCount: number;
  namedCount: number;
  sourceCount: number;
  sectionCount: number;
  /** Null where the generated file is absent. */
  mappedBytes: number | null;
  outsideGenerated: Fault;
  insideWords: Fault;
  outsideOriginal: Fault;
  wrongNames: Fault;
  sourcesWithoutText: string[];
  debugIds: { file: string | null; map: string | null };
  problems: Validation["problems"];
  /** Proposals and vendors' fields, as text. Nothing in them is ever run or fetched. */
  extensions: { field: string; bytes: number; preview: string }[];
}

const MOST_EXAMPLES = 5;
const PREVIEW_BYTES = 4000;
const SHOWN_NAME = 40;
const SHOWN_TEXT = 20;

/** Checks every mapping against both texts. */
export function healthOf(file: InspectedFile, map: SourceMap): MapHealth {
  const { mappings, sources } = map;
  const hasCode = file.text.bytes.length > 0;
  const fault = (): Fault => ({ count: 0, examples: [] });
  const health: MapHealth = {
    mappingCount: 0,
    namedCount: 0,
    sourceCount: sources.length,
    sectionCount: map.isIndexMap ? map.parts.length : 0,
    mappedBytes: hasCode ? file.spans.end.reduce((sum, end, span) => sum + end - file.spans.start[span], 0) : null,
    outsideGenerated: fault(),
    insideWords: fault(),
    outsideOriginal: fault(),
    wrongNames: fault(),
    sourcesWithoutText: sources.filter((source) => !hasText(source)).map((source) => file.pathOf(source.name)),
    debugIds: { file: file.opened.generated.links.debugId, map: map.debugId },
    problems: problemsOf(map),
    extensions: extensionsOf(map),
  };

  const bySource = sources.map((): number[] => []);
  for (let index = 0; index < mappings.count; index++) {
    const source = mappings.source[index];
    if (source !== BOUNDARY) health.mappingCount++;
    if (source < 0) continue;
    if (mappings.name[index] !== NONE) health.namedCount++;
    bySource[source].push(index);
    const placement = hasCode ? placementOf(file.text, mappings, index) : "sound";
    if (placement === "sound") continue;
    const kind = placement === "outside" ? health.outsideGenerated : health.insideWords;
    note(kind, map, index, () => `from ${file.pathOf(sources[source].name)}`);
  }
  // One source's text at a time is decoded.
  sources.forEach((source, index) => {
    if (!bySource[index].length || !hasText(source)) return;
    checkOriginals(health, map, bySource[index], sourceText(source) ?? "", file.pathOf(source.name));
  });
  return health;
}

/** Holds the mappings of one source against its text. */
function checkOriginals(
  health: MapHealth,
  map: SourceMap,
  indexes: readonly number[],
  text: string,
  path: string,
): void {
  const { originalLine, originalColumn, name: nameIndexes } = map.mappings;
  const lines = text.replace(/^\ufeff/, "").split(LINE_BREAK);
  for (const index of indexes) {
    const line: string | undefined = lines[originalLine[index]];
    const column = originalColumn[index];
    const where = (): string => `${path}:${originalLine[index] + 1}:${column}`;
    if (line === undefined || column > line.length) {
      note(health.outsideOriginal, map, index, where);
      continue;
    }
    // A name may stand after a quote or a dot.
    const name = map.names[nameIndexes[index]];
    if (!name || line.startsWith(name, column) || line.startsWith(name, column + 1)) continue;
    const found = line.slice(column, column + SHOWN_TEXT);
    note(health.wrongNames, map, index, () => `“${shorten(name, SHOWN_NAME)}” points at “${found}” in ${where()}`);
  }
}

function note(fault: Fault, { mappings }: SourceMap, index: number, detail: () => string): void {
  fault.count++;
  if (fault.count > MOST_EXAMPLES) return;
  fault.examples.push({ generated: { line: mappings.line[index], column: mappings.column[index] }, detail: detail() });
}

/** Of a field that several parts have, the map's own counts, or else the first part's. */
function extensionsOf(map: SourceMap): MapHealth["extensions"] {
  const fields = new Map([...map.parts.toReversed(), map].flatMap((holder) => [...holder.extensions]));
  return [...fields].map(([field, raw]) => ({
    field,
    bytes: raw.length,
    preview: decodeUtf8(raw.head(PREVIEW_BYTES)) + (raw.length > PREVIEW_BYTES ? "…" : ""),
  }));
}
