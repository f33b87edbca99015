import { kernels, PIECE_BYTES } from "../kernels/kernels";
import { ByteRange } from "../sourcemap/byte-range";

const SKETCH_SIZE = 16;
const SHORTEST_TELLING_LINE = 4;

const hex = (value: number, digits: number): string => (value >>> 0).toString(16).padStart(8, "0").slice(-digits);

function mix(value: number): number {
  const once = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  return Math.imul(once ^ (once >>> 13), 0xc2b2ae35) >>> 0;
}

/** Tells whether two sources have the same text. It takes a word at a time and is no defence against forgery. */
export function hashOf(content: Uint8Array | ByteRange): string {
  const range = ByteRange.of(content);
  let hash = range.length;
  for (let at = 0; at < range.length; at += PIECE_BYTES)
    hash = kernels().run.hashWords(hash, kernels().load(range.peek(at, PIECE_BYTES)));
  for (const byte of range.peek(range.length - (range.length % 4))) hash = Math.imul(hash ^ byte, 0x01000193);
  return hex(mix(hash), 8);
}

/** A MinHash of a source's lines, by which a file is still known after it was moved and edited. */
export function sketchOf(content: Uint8Array): string | undefined {
  const least = new Uint32Array(SKETCH_SIZE).fill(0xffffffff);
  let hash = 0;
  let length = 0;
  for (let at = 1; at < content.length; at++) {
    const isEscape = content[at] === 0x5c;
    const byte = isEscape ? content[++at] : content[at];
    if ((isEscape && byte === 0x6e) || at >= content.length - 1) {
      for (let slot = 0; length >= SHORTEST_TELLING_LINE && slot < SKETCH_SIZE; slot++)
        least[slot] = Math.min(least[slot], mix(hash + slot * 0x9e3779b1));
      hash = length = 0;
    } else if (byte !== 0x20 && !isEscape) {
      hash = Math.imul(hash ^ byte, 0x01000193);
      length++;
    }
  }
  return least[0] === 0xffffffff ? undefined : Array.from(least, (value) => hex(value, 2)).join("");
}

/** Roughly the share of lines that two sources have in common. */
export function similarity(a: string, b: string): number {
  let same = 0;
  for (let at = 0; at < a.length; at += 2) if (a[at] === b[at] && a[at + 1] === b[at + 1]) same++;
  return same / SKETCH_SIZE;
}

/** A gzip stream ends in the CRC-32 of its content, which saves hashing the file. */
export const checksumIn = (gzip: Uint8Array): string =>
  hex(new DataView(gzip.buffer, gzip.byteOffset).getUint32(gzip.length - 8, true), 8);
