import { BOUNDARY, type Mappings, NONE } from "./mappings";
import type { Place, SourceMap } from "./types";

/** Which mapping answers for a position that has none: the nearest before it on its line, or the nearest after. */
export type Bias = "before" | "after";

export interface OriginalPlace extends Place {
  /** An index into the map's sources. */
  source: number;
  name: string | null;
}

export const comparePlaces = (a: Place, b: Place): number => a.line - b.line || a.column - b.column;

/** The index of the mapping that answers for a generated position, or -1. Only a range mapping reaches across lines. */
export function mappingAt({ mappings }: SourceMap, { line, column }: Place, bias: Bias = "before"): number {
  let index = bias === "before" ? mappings.firstFrom(line, column + 1) - 1 : mappings.firstFrom(line, column);
  if (index < 0 || index >= mappings.count) return -1;
  // Of several at one position, the first real one.
  while (index > 0 && isTwinOfNext(mappings, index - 1)) index--;
  while (
    mappings.source[index] === BOUNDARY &&
    index + 1 < mappings.count &&
    (bias === "after" || isTwinOfNext(mappings, index))
  )
    index++;
  return mappings.line[index] === line || (bias === "before" && mappings.isRange?.[index]) ? index : -1;
}

const isTwinOfNext = ({ line, column }: Mappings, index: number): boolean =>
  column[index] === column[index + 1] && line[index] === line[index + 1];

/** Where a generated position came from, or null if it is unmapped. */
export function originalOf(map: SourceMap, place: Place, bias: Bias = "before"): OriginalPlace | null {
  const { mappings } = map;
  const index = mappingAt(map, place, bias);
  if (index < 0 || mappings.source[index] < 0) return null;
  const original = {
    source: mappings.source[index],
    line: mappings.originalLine[index],
    column: mappings.originalColumn[index],
    name: mappings.name[index] === NONE ? null : map.names[mappings.name[index]],
  };
  if (bias === "after" || !mappings.isRange?.[index]) return original;
  const lines = place.line - mappings.line[index];
  return {
    ...original,
    line: original.line + lines,
    column: lines ? place.column : original.column + place.column - mappings.column[index],
  };
}
