import type { ByteRange } from "./byte-range";
import { COMMA, piecesOf, SEMICOLON } from "./mappings-text";
import { CONTINUES, DIGIT_VALUES } from "./vlq";

/** Generated lines, from 0, both included. */
export interface LineRange {
  first: number;
  last: number;
}

/** A stretch of whole lines in a `mappings` string, and the running values where it starts. */
export interface Stretch {
  start: number;
  end: number;
  line: number;
  source: number;
  originalLine: number;
  originalColumn: number;
  name: number;
}

export const wholeOf = (text: ByteRange): Stretch => ({
  start: 0,
  end: text.length,
  line: 0,
  source: 0,
  originalLine: 0,
  originalColumn: 0,
  name: 0,
});

/** Adds up the deltas before some lines, and stores nothing. Anything unusual is left to the decoder, by giving it all. */
export function skimTo(text: ByteRange, { first, last }: LineRange): Stretch {
  const sums = new Float64Array(8);
  const lines = { left: first };
  let start = 0;
  for (const [piece] of piecesOf(text)) {
    const passed = skim(piece, lines, sums);
    if (passed < 0) return wholeOf(text);
    start += passed;
    if (!lines.left) break;
  }
  const [, source, originalLine, originalColumn, name] = sums;
  return {
    start,
    end: endOfLines(text, start, last - first + 1),
    line: first,
    source,
    originalLine,
    originalColumn,
    name,
  };
}

/** Returns how far it came, or -1 at anything unusual. */
function skim(text: Uint8Array, lines: { left: number }, sums: Float64Array): number {
  const digits = DIGIT_VALUES;
  let { left } = lines;
  let at = 0;
  for (let field = 0; left > 0 && at < text.length;) {
    const byte = text[at++];
    let digit = digits[byte];
    if (digit < 0) {
      if ((byte !== COMMA && byte !== SEMICOLON) || field === 2 || field === 3 || field > 5) return -1;
      if (byte === SEMICOLON) left--;
      field = 0;
      continue;
    }
    let value = digit & 31;
    for (let shift = 5; digit & CONTINUES; shift += 5) {
      digit = at < text.length ? digits[text[at++]] : -1;
      if (digit < 0 || shift > 25) return -1;
      value |= (digit & 31) << shift;
    }
    if (value === 1) return -1;
    const sign = value & 1;
    sums[field++ & 7] += ((value >> 1) ^ -sign) + sign;
  }
  lines.left = left;
  return at;
}

function endOfLines(text: ByteRange, start: number, count: number): number {
  let left = count;
  for (const [piece, offset] of piecesOf(text, start))
    for (let end = 0; (end = piece.indexOf(SEMICOLON, end) + 1);) if (!--left) return offset + end;
  return text.length;
}
