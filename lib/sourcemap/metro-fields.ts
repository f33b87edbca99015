import { extensionField, itemOf } from "./extensions";
import { JsonScanner, JsonSyntaxError, type RawJson } from "./json-scanner";
import { Mappings } from "./mappings";
import type { SourceMap } from "./types";

const OFFSETS = "x_facebook_offsets";

/** A RAM bundle's map describes all of its modules as one text that exists nowhere. */
export const isRamMap = (map: SourceMap): boolean => map.extensions.has(OFFSETS);

/** The line of that text at which a module starts. */
export function ramLineOf(map: SourceMap, id: number | string): number | null {
  const line = itemOf(extensionField(map, OFFSETS), id);
  return Number.isInteger(line) ? (line as number) : null;
}

export function ramPathOf(map: SourceMap, id: string): string | null {
  const path = itemOf(extensionField(map, "x_metro_module_paths"), id);
  return typeof path === "string" ? path : null;
}

/** The address at which each function of a bytecode segment starts, if the map says. */
export function hermesFunctionOffsetsOf(map: SourceMap, segment: number): unknown[] | null {
  const offsets = itemOf(extensionField(map, "x_hermes_function_offsets"), segment);
  return Array.isArray(offsets) ? offsets : null;
}

/** The text of a segment's own map. */
export function segmentMapOf(map: SourceMap, id: string): RawJson | null {
  const segments = map.extensions.get("x_facebook_segments");
  if (!segments) return null;
  const scanner = new JsonScanner(segments);
  let found: RawJson | null = null;
  try {
    scanner.eachField((key) => void (key === id ? (found = scanner.raw()) : scanner.skip()));
  } catch (error) {
    if (!(error instanceof JsonSyntaxError)) throw error;
  }
  return found;
}

/**
 * Some versions of Metro give each RAM section the length of its wrapper as a column offset, although its mappings
 * include that already. Then no section has a mapping within that distance of its start.
 */
export function undoDoubledWrappers(map: SourceMap): void {
  const { mappings } = map;
  const indented = map.parts.filter(({ offset }) => offset.column > 0);
  const firstColumns = indented.flatMap(({ offset }) => {
    let index = mappings.firstFrom(offset.line, 0);
    while (index < mappings.count && mappings.line[index] === offset.line && mappings.source[index] < 0) index++;
    return index < mappings.count && mappings.line[index] === offset.line
      ? [mappings.column[index] - 2 * offset.column]
      : [];
  });
  if (!firstColumns.length || firstColumns.filter((surplus) => surplus >= 0).length < 0.9 * firstColumns.length) return;
  for (const part of indented) {
    const { line, column } = part.offset;
    for (let index = mappings.firstFrom(line, 0), end = mappings.firstFrom(line + 1, 0); index < end; index++)
      mappings.column[index] = Math.max(0, mappings.column[index] - column);
    part.offset = { line, column: 0 };
  }
}

/** A map of only some runs of lines, each moved to where it really is. The original is left as it was. */
export function withLinesMoved(
  map: SourceMap,
  runs: readonly { from: number; to: number; count: number }[],
): SourceMap {
  const source = map.mappings;
  const mappings = new Mappings(source.hasOriginals);
  for (const { from, to, count } of runs) {
    for (let index = source.firstFrom(from, 0), end = source.firstFrom(from + count, 0); index < end; index++) {
      mappings.push(
        source.line[index] - from + to,
        source.column[index],
        source.source[index],
        source.originalLine[index],
        source.originalColumn[index],
        source.name[index],
      );
    }
  }
  mappings.sort();
  return { ...map, mappings, parts: [] };
}
