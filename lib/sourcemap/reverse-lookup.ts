import { search } from "./binary-search";
import { type Bias, comparePlaces, mappingAt, originalOf, type OriginalPlace } from "./lookup";
import type { Mappings } from "./mappings";
import type { Place, SourceMap } from "./types";

export interface OriginalRange {
  start: OriginalPlace;
  /** Exclusive. Null if the range runs to the end of its source. */
  end: Place | null;
}

const indexes = new WeakMap<Mappings, Map<number, Uint32Array>>();

/** The mappings of one source, in original order. Each source is indexed when it is first asked for. */
export function mappingsOfSource({ mappings }: SourceMap, source: number): Uint32Array {
  const bySource = indexes.get(mappings) ?? new Map<number, Uint32Array>();
  indexes.set(mappings, bySource);
  let order = bySource.get(source);
  if (!order) {
    const { originalLine: line, originalColumn: column } = mappings;
    const found: number[] = [];
    for (let index = 0; index < mappings.count; index++) if (mappings.source[index] === source) found.push(index);
    order = Uint32Array.from(found.sort((a, b) => line[a] - line[b] || column[a] - column[b]));
    bySource.set(source, order);
  }
  return order;
}

const originalPlaceOf = (mappings: Mappings, index: number): Place => ({
  line: mappings.originalLine[index],
  column: mappings.originalColumn[index],
});

/** Every generated position of an original one, in generated order. */
export function generatedOf(map: SourceMap, source: number, place: Place, bias: Bias = "before"): Place[] {
  const { mappings } = map;
  const order = mappingsOfSource(map, source);
  const countBefore = (target: Place, orAt: boolean): number =>
    search(0, order.length, (at) => comparePlaces(originalPlaceOf(mappings, order[at]), target) < Number(orAt));
  const nearest = order[bias === "before" ? countBefore(place, true) - 1 : countBefore(place, false)];
  if (nearest === undefined) return [];

  const found = originalPlaceOf(mappings, nearest);
  const lines = place.line - found.line;
  return [...order.subarray(countBefore(found, false), countBefore(found, true))].flatMap((index) => {
    const start = { line: mappings.line[index], column: mappings.column[index] };
    if (bias === "before" && mappings.isRange?.[index]) {
      const inside = {
        line: start.line + lines,
        column: lines ? place.column : start.column + place.column - found.column,
      };
      if (mappingAt(map, inside) === index) return [inside];
    }
    return lines ? [] : [start];
  });
}

/** The original text that a generated range stands for, or null unless both of its ends are in one source. */
export function originalRangeOf(map: SourceMap, start: Place, end: Place): OriginalRange | null {
  const { mappings } = map;
  const lastPlace = { line: end.line, column: Math.max(0, end.column - 1) };
  const [first, last] = [originalOf(map, start), originalOf(map, lastPlace)];
  if (!first || !last || first.source !== last.source) return null;
  const [from, to] = comparePlaces(first, last) <= 0 ? [first, last] : [last, first];
  if (to === last && mappings.isRange?.[mappingAt(map, lastPlace)])
    return { start: from, end: { line: to.line, column: to.column + 1 } };
  const order = mappingsOfSource(map, first.source);
  const next = order[search(0, order.length, (at) => comparePlaces(originalPlaceOf(mappings, order[at]), to) <= 0)];
  return { start: from, end: next === undefined ? null : originalPlaceOf(mappings, next) };
}
