import { type Bias, originalOf } from "../sourcemap/lookup";
import { generatedOf, originalRangeOf } from "../sourcemap/reverse-lookup";
import type { Place, SourceMap } from "../sourcemap/types";
import { unique } from "../util/collections";
import { InputError } from "../util/input-error";
import { listOf } from "../util/wording";
import { type Position, positionOf } from "./position";
import { parsePlace } from "./printed-place";

type PrintedPlace = Pick<Position, "line" | "column">;

export interface LookupResult extends Position {
  /** For a range: where it ends in the source, or null at the source's end. */
  end?: PrintedPlace | null;
}

/** The dash of `1:5-1:9`, and not that of `-1:5`, which is to be refused as no position. */
const RANGE_DASH = /(?<=\w)-/;

const printed = ({ line, column }: Place): PrintedPlace => ({ line: line + 1, column });

function placeOf(text: string): Place {
  const place = parsePlace(text);
  if (!place)
    throw new InputError(`"${text}" is no position. Write LINE:COLUMN, with lines from 1 and columns from 0.`);
  return place;
}

/** Answers "LINE:COLUMN" or "LINE:COLUMN-LINE:COLUMN" in the generated file. */
export async function lookUpOriginal(map: SourceMap, query: string, bias: Bias): Promise<LookupResult | null> {
  const [start, end] = query.split(RANGE_DASH).map(placeOf);
  if (!end) {
    const original = originalOf(map, start, bias);
    return original && positionOf(map, original);
  }
  const range = originalRangeOf(map, start, end);
  return range && { ...(await positionOf(map, range.start)), end: range.end && printed(range.end) };
}

/** Every generated position of "LINE:COLUMN" in the source whose name is, or ends in, `name`. */
export function lookUpGenerated(map: SourceMap, name: string, query: string, bias: Bias): PrintedPlace[] {
  const having = (test: (candidate: string) => boolean): number[] =>
    map.sources.flatMap((source, index) => (source.name !== null && test(source.name) ? [index] : []));
  const exact = having((candidate) => candidate === name);
  const sources = exact.length ? exact : having((candidate) => candidate.replaceAll("\\", "/").endsWith(`/${name}`));
  const names = unique(sources.map((index) => map.sources[index].name ?? ""));
  if (!names.length) throw new InputError(`The map has no source ${name}.`);
  if (names.length > 1) throw new InputError(`${name} could be ${listOf(names)}. Give more of its path.`);
  return sources.flatMap((source) => generatedOf(map, source, placeOf(query), bias)).map(printed);
}
