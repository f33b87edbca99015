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

const COMMA = 0x2c;
const SEMICOLON = 0x3b;

export const wholeOf = (text: Uint8Array): Stretch => ({
  start: 0,
  end: text.length,
  line: 0,
  source: 0,
  originalLine: 0,
  originalColumn: 0,
  name: 0,
});

/** Adds up the deltas before some lines, and stores nothing. Anything unusual is left to the decoder, by giving it all. */
export function skimTo(text: Uint8Array, { first, last }: LineRange): Stretch {
  const digits = DIGIT_VALUES;
  const sums = new Float64Array(8);
  let at = 0;
  let field = 0;
  for (let line = 0; line < first && at < text.length;) {
    const byte = text[at++];
    let digit = digits[byte];
    if (digit < 0) {
      if ((byte !== COMMA && byte !== SEMICOLON) || field === 2 || field === 3 || field > 5) return wholeOf(text);
      if (byte === SEMICOLON) line++;
      field = 0;
      continue;
    }
    let value = digit & 31;
    for (let shift = 5; digit & CONTINUES; shift += 5) {
      digit = at < text.length ? digits[text[at++]] : -1;
      if (digit < 0 || shift > 25) return wholeOf(text);
      value |= (digit & 31) << shift;
    }
    if (value === 1) return wholeOf(text);
    const sign = value & 1;
    sums[field++ & 7] += ((value >> 1) ^ -sign) + sign;
  }
  let end = at;
  for (let line = first; line <= last && end < text.length; line++)
    end = text.indexOf(SEMICOLON, end) + 1 || text.length;
  return {
    start: at,
    end,
    line: first,
    source: sums[1],
    originalLine: sums[2],
    originalColumn: sums[3],
    name: sums[4],
  };
}
