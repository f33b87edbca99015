import type { GeneratedText } from "../../sourcemap/generated-text";
import { isRamMap, ramLineOf, segmentMapOf, withLinesMoved } from "../../sourcemap/metro-fields";
import { readSourceMap } from "../../sourcemap/read";
import type { SourceMap } from "../../sourcemap/types";
import { ramModuleIdOf, segmentIdOf } from "./pieces";

/** The lines of a text that lie between two offsets. */
export function linesBetween(text: GeneratedText, start: number, end: number): { to: number; count: number } {
  const to = text.placeAt(start).line;
  return { to, count: text.placeAt(Math.max(start, end - 1)).line - to + 1 };
}

/** Metro can write one map for many scripts. This is the part of it for one, in that script's own lines. */
export function mapOfPiece(whole: SourceMap, path: string, text: GeneratedText): SourceMap {
  const segment = segmentMapOf(whole, segmentIdOf(path) ?? "");
  const map = segment ? readSourceMap(segment) : whole;
  if (!isRamMap(map)) return map;
  const id = ramModuleIdOf(path);
  const from = id === null ? 0 : ramLineOf(map, id);
  return withLinesMoved(map, from === null ? [] : [{ from, ...linesBetween(text, 0, text.bytes.length) }]);
}
