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
    extensions: [...new Map([...map.parts.toReversed(), map].flatMap((holder) => [...holder.extensions]))].map(
      ([field, raw]) => ({
        field,
        bytes: raw.length,
        preview: decodeUtf8(raw.head(PREVIEW_BYTES)) + (raw.length > PREVIEW_BYTES ? "…" : ""),
      }),
    ),
  };
  const note = (kind: Fault, index: number, detail: () => string): void => {
    if (kind.count++ < MOST_EXAMPLES)
      kind.examples.push({
        generated: { line: mappings.line[index], column: mappings.column[index] },
        detail: detail(),
      });
  };

  const bySource = sources.map((): number[] => []);
  for (let index = 0; index < mappings.count; index++) {
    if (mappings.source[index] !== BOUNDARY) health.mappingCount++;
    if (mappings.source[index] < 0) continue;
    if (mappings.name[index] !== NONE) health.namedCount++;
    bySource[mappings.source[index]].push(index);
    const placement = hasCode ? placementOf(file.text, mappings, index) : "sound";
    if (placement !== "sound")
      note(
        placement === "outside" ? health.outsideGenerated : health.insideWords,
        index,
        () => `from ${file.pathOf(sources[mappings.source[index]].name)}`,
      );
  }

  // One source's text at a time is decoded.
  bySource.forEach((indexes, source) => {
    const lines =
      indexes.length && hasText(sources[source])
        ? sourceText(sources[source])
            ?.replace(/^\ufeff/, "")
            .split(LINE_BREAK)
        : undefined;
    for (const index of lines ? indexes : []) {
      const [line, column, name] = [
        lines?.[mappings.originalLine[index]],
        mappings.originalColumn[index],
        map.names[mappings.name[index]],
      ];
      const where = (): string => `${file.pathOf(sources[source].name)}:${mappings.originalLine[index] + 1}:${column}`;
      if (line === undefined || column > line.length) note(health.outsideOriginal, index, where);
      else if (name && !line.startsWith(name, column) && !line.startsWith(name, column + 1)) {
        note(
          health.wrongNames,
          index,
          () => `“${shorten(name, 40)}” points at “${line.slice(column, column + 20)}” in ${where()}`,
        );
      }
    }
  });
  return health;
}
