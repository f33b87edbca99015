import { held } from "./held";
import { INPUT } from "./input";

const CARRIAGE_RETURN: i8 = 0x0d;

/** The first byte that is not ASCII, or is a line end or another low control character. `to` if there is none. */
export function findUnusualByte(from: i32, to: i32): i32 {
  // As signed numbers, the bytes beyond ASCII are low too.
  if (!ASC_FEATURE_SIMD) {
    let at = from;
    while (at < to && load<i8>(at, INPUT) > CARRIAGE_RETURN) at++;
    return at;
  }
  const highestUnusual = held(i8x16.splat(CARRIAGE_RETURN));
  for (let at = from; at < to; at += 16) {
    const unusual = i8x16.bitmask(i8x16.le_s(v128.load(at, INPUT), highestUnusual));
    if (unusual) return min(at + ctz(unusual), to);
  }
  return to;
}

/** The first place before `to` at which the four bytes of `word` start. `to` if there is none. */
export function findWord(word: i32, from: i32, to: i32): i32 {
  if (!ASC_FEATURE_SIMD) {
    let at = from;
    while (at < to && (load<u8>(at, INPUT) != <u8>word || load<i32>(at, INPUT) != word)) at++;
    return at;
  }
  const first = i8x16.splat(<i8>word);
  const second = i8x16.splat(<i8>(word >> 8));
  const last = i8x16.splat(<i8>(word >> 24));
  for (let at = from; at < to; at += 16) {
    const starts = v128.and(i8x16.eq(v128.load(at, INPUT), first), i8x16.eq(v128.load(at, INPUT + 1), second));
    let places = i8x16.bitmask(v128.and(starts, i8x16.eq(v128.load(at, INPUT + 3), last)));
    for (; places; places &= places - 1)
      if (load<i32>(at + ctz(places), INPUT) == word) return min(at + ctz(places), to);
  }
  return to;
}

/** As FILTER_BITS in lib/formats/find-strings.ts, which fills the filter. */
const FILTER_BITS = 18;
export const FILTER = memory.data(1 << (FILTER_BITS - 3), 16);

/** The first of the places `stride` apart whose four bytes have their bit set in FILTER, or else one from `to` on. */
export function findFilteredWord(from: i32, to: i32, stride: i32): i32 {
  let at = from;
  for (; at < to; at += stride) {
    const slot = (load<u32>(at, INPUT) * 0x9e3779b1) >>> (32 - FILTER_BITS);
    if ((load<u32>((slot >>> 5) << 2, FILTER) >>> slot) & 1) break;
  }
  return at;
}
