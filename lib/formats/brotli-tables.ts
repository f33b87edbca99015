// The fixed tables of RFC 7932 that a walk needs. The dictionary's words are not among them, only their lengths.

/** A code that stands for a range of numbers: the first of them, and how many bits follow to choose one. */
export interface Ranges {
  firsts: number[];
  extraBits: readonly number[];
}

/** Each range starts where the one before it ends. */
function rangesFrom(start: number, extraBits: readonly number[]): Ranges {
  const firsts = [start];
  for (const bits of extraBits) firsts.push(firsts[firsts.length - 1] + 2 ** bits);
  return { firsts, extraBits };
}

// Sections 5 and 6.
export const INSERT_LENGTHS = rangesFrom(
  0,
  [0, 0, 0, 0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 7, 8, 9, 10, 12, 14, 24],
);
export const COPY_LENGTHS = rangesFrom(2, [0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 7, 8, 9, 10, 24]);
export const BLOCK_LENGTHS = rangesFrom(
  1,
  [2, 2, 2, 2, 3, 3, 3, 3, 4, 4, 4, 4, 5, 5, 5, 5, 6, 6, 7, 8, 9, 10, 11, 12, 13, 24],
);

/** Commands come in cells of 64. For each cell, the first of its eight insert codes and of its eight copy codes. */
export const CELL_INSERTS = [0, 0, 0, 0, 8, 8, 0, 16, 8, 16, 16];
export const CELL_COPIES = [0, 8, 0, 8, 0, 8, 16, 0, 16, 8, 16];

/** Section 4. The first 16 distance codes take one of the last four distances, and add a little to it. */
export const RECENT_DISTANCES = [0, 1, 2, 3, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1];
export const RECENT_OFFSETS = [0, 0, 0, 0, -1, 1, -2, 2, -3, 3, -1, 1, -2, 2, -3, 3];

/** Section 8. By a word's length, the dictionary has 2 to this power of them. */
export const WORD_COUNT_BITS = [0, 0, 0, 0, 10, 10, 11, 11, 10, 10, 10, 10, 10, 9, 9, 8, 7, 7, 8, 7, 7, 6, 6, 5, 5];

/** Appendix B. What each transform does to a word's length: its prefix and suffix, less what it omits. */
export const TRANSFORM_GROWTH = [
  0, 1, 2, -1, 1, 5, 1, 3, 4, 0, 5, -2, -1, 3, 2, 2, 4, 4, 3, 1, 1, 2, 1, -3, 1, 5, -3, -2, 3, 6, 1, 2, 1, 3, -4, 6, 1,
  6, 4, -5, -6, 5, -4, 6, 0, 4, 4, 4, -7, 3, 2, 1, 3, 3, -9, -7, -6, 1, 2, -8, 4, 3, 9, -5, -9, 3, 1, 2, 1, 2, 2, 2, 5,
  13, 1, 7, 1, 2, 1, 1, 5, 3, 3, 2, 3, 1, 2, 1, 2, 2, 4, 3, 4, 5, 1, 4, 2, 2, 3, 1, 4, 1, 2, 2, 2, 2, 4, 2, 2, 2, 3, 3,
  1, 1, 2, 2, 2, 3, 3, 3, 3,
];

// Section 7.1. A literal's code depends on the two bytes before it.

/** The kinds of ASCII that the UTF-8 mode tells apart in the last byte. Each class is numbered by its place here. */
const LAST_CHARACTER_CLASSES = [
  /[^\t\n\r -~]/,
  /[\t\n\r]/,
  / /,
  /[!#$&*+\-/?@\\^_`|~]/,
  /["']/,
  /%/,
  /[(<[{]/,
  /[)>\]}]/,
  /[,:;]/,
  /\./,
  /=/,
  /\d/,
  /[AEIOU]/,
  /[A-Z]/,
  /[aeiou]/,
  /[a-z]/,
];
const SECOND_LAST_CHARACTER_CLASSES = [/[^!-~]/, /[^0-9A-Za-z]/, /[^a-z]/, /[a-z]/];
/** The signed mode sorts bytes by magnitude. These are where its classes end. */
const MAGNITUDE_ENDS = [1, 16, 64, 128, 192, 240, 255, 256];

const classOf = (classes: readonly RegExp[], byte: number): number =>
  classes.findIndex((pattern) => pattern.test(String.fromCharCode(byte)));
const magnitudeOf = (byte: number): number => MAGNITUDE_ENDS.findIndex((end) => byte < end);

function utf8Last(byte: number): number {
  if (byte < 0x80) return classOf(LAST_CHARACTER_CLASSES, byte) * 4;
  return (byte < 0xc0 ? 0 : 2) + (byte & 1);
}

function utf8SecondLast(byte: number): number {
  if (byte < 0x80) return classOf(SECOND_LAST_CHARACTER_CLASSES, byte);
  return byte < 0xe0 ? 0 : 2;
}

/** A literal's context is `last[the byte before it] | secondLast[the byte before that]`. */
export interface ContextMode {
  last: Uint8Array;
  secondLast: Uint8Array;
}

function modeOf(last: (byte: number) => number, secondLast: (byte: number) => number = () => 0): ContextMode {
  const tableOf = (valueOf: (byte: number) => number): Uint8Array =>
    new Uint8Array(256).map((_, byte) => valueOf(byte));
  return { last: tableOf(last), secondLast: tableOf(secondLast) };
}

/** The low six bits, the high six bits, UTF-8, and signed. */
export const CONTEXT_MODES: readonly ContextMode[] = [
  modeOf((byte) => byte & 63),
  modeOf((byte) => byte >> 2),
  modeOf(utf8Last, utf8SecondLast),
  modeOf((byte) => magnitudeOf(byte) << 3, magnitudeOf),
];
