// A MinHash of the lines of a JSON string, without their spaces and escapes. It can go on from piece to piece.
import { INPUT } from "./input";

const SLOTS = 16;
const SHORTEST_TELLING_LINE = 4;
const SPACE = 0x20;
const BACKSLASH = 0x5c;
const LETTER_N = 0x6e;
const GOLDEN = <i32>0x9e3779b1;
const FNV_PRIME = 0x01000193;

/** For each slot, the least hash of any line. */
export const SKETCH = memory.data(SLOTS * 4, 16);

let lineHash = 0;
let lineLength = 0;

export function beginSketch(): void {
  memory.fill(SKETCH, 0xff, SLOTS * 4);
  lineHash = lineLength = 0;
}

/** Returns where it stopped, which is before the last byte if that starts an escape. */
export function sketchText(length: i32): i32 {
  let hash = lineHash;
  let count = lineLength;
  let at = 0;
  for (; at < length; at++) {
    const byte = <i32>load<u8>(at, INPUT);
    if (byte != BACKSLASH) {
      hash = select<i32>((hash ^ byte) * FNV_PRIME, hash, byte != SPACE);
      count += i32(byte != SPACE);
      continue;
    }
    if (at + 1 == length) break;
    if (<i32>load<u8>(++at, INPUT) != LETTER_N) continue;
    addLine(hash, count);
    hash = count = 0;
  }
  lineHash = hash;
  lineLength = count;
  return at;
}

export function endSketch(): void {
  addLine(lineHash, lineLength);
}

/** Each slot mixes the line's hash with a number of its own, as `mix` in lib/report/fingerprint.ts does. */
function addLine(hash: i32, length: i32): void {
  if (length < SHORTEST_TELLING_LINE) return;
  if (!ASC_FEATURE_SIMD) {
    for (let slot = 0; slot < SLOTS; slot++) {
      const seed = <u32>(hash + slot * GOLDEN);
      const once = (seed ^ (seed >> 16)) * 0x85ebca6b;
      store<u32>(slot * 4, min(load<u32>(slot * 4, SKETCH), (once ^ (once >> 13)) * 0xc2b2ae35), SKETCH);
    }
    return;
  }
  let seeds = i32x4.add(i32x4.splat(hash), i32x4(0, GOLDEN, 2 * GOLDEN, 3 * GOLDEN));
  for (let at = 0; at < SLOTS * 4; at += 16) {
    const once = i32x4.mul(v128.xor(seeds, i32x4.shr_u(seeds, 16)), i32x4.splat(<i32>0x85ebca6b));
    const mixed = i32x4.mul(v128.xor(once, i32x4.shr_u(once, 13)), i32x4.splat(<i32>0xc2b2ae35));
    v128.store(at, i32x4.min_u(v128.load(at, SKETCH), mixed), SKETCH);
    seeds = i32x4.add(seeds, i32x4.splat(4 * GOLDEN));
  }
}
