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
