import { INPUT } from "./input";

/** Goes on from `seed` over the piece's whole words. */
export function hashWords(seed: i32, length: i32): i32 {
  let hash = seed;
  for (let at = 0; at + 4 <= length; at += 4) hash = (rotl<i32>(hash, 5) ^ load<i32>(at, INPUT)) * <i32>0x9e3779b1;
  return hash;
}
