import { INPUT } from "./input";

const CARRIAGE_RETURN: i8 = 0x0d;

/** The first byte that is not ASCII, or is a line end or another low control character. `to` if there is none. */
export function findUnusualByte(from: i32, to: i32): i32 {
  // As signed numbers, the bytes beyond ASCII are low too.
  const highestUnusual = i8x16.splat(CARRIAGE_RETURN);
  for (let at = from; at < to; at += 16) {
    const unusual = i8x16.bitmask(i8x16.le_s(v128.load(at, INPUT), highestUnusual));
    if (unusual) return min(at + ctz(unusual), to);
  }
  return to;
}

/** The first place before `to` at which the four bytes of `word` start. `to` if there is none. */
export function findWord(word: i32, from: i32, to: i32): i32 {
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
