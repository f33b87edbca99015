import { kernels, PIECE_BYTES } from "../kernels/kernels";
import { ByteRange } from "../sourcemap/byte-range";
import { SKETCH_SIZE } from "./similarity";

const NO_LINE = -1;

const HEX = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, "0"));
const hex = (word: number): string =>
  HEX[word >>> 24] + HEX[(word >>> 16) & 0xff] + HEX[(word >>> 8) & 0xff] + HEX[word & 0xff];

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
  return hex(mix(hash));
}

/** A MinHash of a source's lines, by which a file is still known after it was moved and edited. */
export function sketchOf(content: Uint8Array): string | undefined {
  const { run } = kernels();
  const unquoted = content.subarray(1, -1);
  run.beginSketch();
  for (let at = 0, passed = 1; at < unquoted.length && passed; at += passed)
    passed = run.sketchText(kernels().load(unquoted, at));
  run.endSketch();
  const least = kernels().wordsAt(run.SKETCH, SKETCH_SIZE);
  return least[0] === NO_LINE ? undefined : least.reduce((text, value) => text + HEX[value & 0xff], "");
}

/** A gzip stream ends in the CRC-32 of its content, which saves hashing the file. */
export const checksumIn = (gzip: Uint8Array): string =>
  hex(new DataView(gzip.buffer, gzip.byteOffset).getUint32(gzip.length - 8, true));
