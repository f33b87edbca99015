// Finds where a JSON string, list or object ends. A scan can stop at the end of a piece and go on in the next.
import { held } from "./held";
import { INPUT } from "./input";

const SPACE: u8 = 0x20;
const QUOTE: u8 = 0x22;
const COMMA: u8 = 0x2c;
const BACKSLASH: u8 = 0x5c;
const OPEN_BRACE: u8 = 0x7b;
const CLOSE_BRACE: u8 = 0x7d;
/** Setting this bit turns a square bracket into a brace. */
const BRACKET_TO_BRACE: u8 = 0x20;
const UNFINISHED = -1;

let depth = 0;
let commasLeft = 0;
let isInString = false;
/** The last piece ended in the middle of an escape. */
let isEscaped = false;
let hasSeenBackslash = false;

/**
 * With no `items`, the scan starts at a value and stops after it. Otherwise it starts inside a list, and stops after
 * the comma that follows so many items, or else after the list.
 */
export function beginJsonScan(items: i32): void {
  depth = items ? 1 : 0;
  commasLeft = items;
  isInString = isEscaped = hasSeenBackslash = false;
}

/** False only if the strings that were scanned have none. */
export function mayHaveEscapes(): bool {
  return hasSeenBackslash;
}

/** Where the scan stops, or -1 if it must go on in the next piece. */
export function scanJson(from: i32, to: i32): i32 {
  if (isEscaped) store<u8>(from, SPACE, INPUT);
  isEscaped = false;
  let at = from;
  while (at < to) {
    if (isInString) {
      at = endOfString(at, to);
      if (at == UNFINISHED) break;
      isInString = false;
      if (!depth) return at;
      continue;
    }
    const byte = load<u8>(at++, INPUT);
    if (byte == QUOTE) isInString = true;
    else if (byte == COMMA) {
      if (commasLeft && depth == 1 && !--commasLeft) return at;
    } else if ((byte | BRACKET_TO_BRACE) == OPEN_BRACE) depth++;
    else if ((byte | BRACKET_TO_BRACE) == CLOSE_BRACE && !--depth) return at;
  }
  return UNFINISHED;
}

function endOfString(from: i32, to: i32): i32 {
  let at = nextDoubtfulQuote(from, to);
  while (at < to && followsOddBackslashes(from, at)) at = nextDoubtfulQuote(at + 1, to);
  if (at < to) return at + 1;
  isEscaped = followsOddBackslashes(from, to);
  hasSeenBackslash = hasSeenBackslash || load<u8>(to - 1, INPUT) == BACKSLASH;
  return UNFINISHED;
}

/** Source text is full of `\"`. This passes over every quote that has exactly one backslash before it. */
function nextDoubtfulQuote(from: i32, to: i32): i32 {
  if (!ASC_FEATURE_SIMD) return nextQuote(from, to);
  const quotes = held(i8x16.splat(QUOTE));
  const backslashes = held(i8x16.splat(BACKSLASH));
  let seen = i8x16.splat(0);
  let at = from;
  for (; at < to; at += 16) {
    const afterOne = i8x16.eq(v128.load(at, INPUT - 1), backslashes);
    const afterTwo = i8x16.eq(v128.load(at, INPUT - 2), backslashes);
    const isQuote = i8x16.eq(v128.load(at, INPUT), quotes);
    const doubtful = i8x16.bitmask(v128.andnot(isQuote, v128.andnot(afterOne, afterTwo)));
    seen = v128.or(seen, afterOne);
    if (doubtful) {
      at += ctz(doubtful);
      break;
    }
  }
  if (v128.any_true(seen)) hasSeenBackslash = true;
  return at;
}

function nextQuote(from: i32, to: i32): i32 {
  let at = from;
  for (; at < to; at++) {
    const byte = load<u8>(at, INPUT);
    if (byte == QUOTE) break;
    if (byte == BACKSLASH) hasSeenBackslash = true;
  }
  return at;
}

function followsOddBackslashes(from: i32, at: i32): bool {
  let first = at;
  while (first > from && load<u8>(first - 1, INPUT) == BACKSLASH) first--;
  return ((at - first) & 1) == 1;
}
