import type { ByteRange } from "./byte-range";
import { piecesOf, SEMICOLON } from "./mappings-text";
import { Cursor, PlainSegments } from "./plain-segments";

/** Generated lines, from 0, both included. */
export interface LineRange {
  first: number;
  last: number;
}

/** A stretch of a `mappings` string that ends with a line, and the running values where it starts. */
export interface Stretch {
  start: number;
  end: number;
  cursor: Cursor;
}

export const wholeOf = (text: ByteRange): Stretch => ({ start: 0, end: text.length, cursor: new Cursor() });

/** Adds up the deltas before some lines, and stores nothing. At anything unusual, the stretch starts early. */
export function skimTo(text: ByteRange, { first, last }: LineRange): Stretch {
  const cursor = new Cursor();
  const bounds = { sourceCount: Infinity, nameCount: Infinity, firstSource: 0, firstName: 0, endLine: first };
  const segments = new PlainSegments(cursor, bounds, null);
  let start = 0;
  for (const [piece] of first > 0 ? piecesOf(text) : []) {
    const passed = segments.decode(piece, 0);
    start += passed;
    if (passed < piece.length || cursor.line === first) break;
  }
  return { start, end: endOfLines(text, start, last - cursor.line + 1), cursor };
}

function endOfLines(text: ByteRange, start: number, count: number): number {
  let left = count;
  for (const [piece, offset] of piecesOf(text, start))
    for (let end = 0; (end = piece.indexOf(SEMICOLON, end) + 1);) if (!--left) return offset + end;
  return text.length;
}
