import { createHash } from "node:crypto";
import fs from "node:fs";
import zlib from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { streamOfWord } from "../../test/support/brotli-word";
import { CONTEXT_MODES, TRANSFORM_GROWTH, WORD_COUNT_BITS } from "./brotli-tables";
import { brotliBitsPerSpan } from "./brotli-walk";

const { BROTLI_PARAM_QUALITY, BROTLI_PARAM_LGWIN, BROTLI_PARAM_MODE, BROTLI_PARAM_NPOSTFIX, BROTLI_PARAM_NDIRECT } =
  zlib.constants;
const noise = (length: number) => createHash("shake256", { outputLength: length }).update("").digest();
const sum = (values: Iterable<number>) => [...values].reduce((a, b) => a + b, 0);
const code = fs.readFileSync("node_modules/react-dom/cjs/react-dom-client.development.js");
const prose = fs.readFileSync("node_modules/fast-check/README.md");

const excerptOf = (text: Buffer) =>
  fc.tuple(fc.nat(text.length), fc.nat(20_000)).map(([start, length]) => text.subarray(start, start + length));
const part = fc.oneof(
  excerptOf(code),
  excerptOf(prose),
  fc.nat(20_000).map(noise),
  fc.nat(9000).map((length) => Buffer.from(noise(length).toString("base64"))),
  fc.tuple(fc.string({ unit: "grapheme" }), fc.nat(2000)).map(([text, times]) => Buffer.from(text.repeat(times))),
  // Numbers, for which the encoder takes the signed context mode.
  fc.nat(8000).map((length) => Buffer.from(new Int16Array(length).map((_, at) => Math.sin(at / 9) * 300).buffer)),
);

// The walk compares every literal with the content, so getting to the end proves that it kept in step.
test.each([0, 1, 2, 4, 5, 9, 10, 11])("quality %i: any window, and any cut, gives spans that add up", (quality) => {
  const settings = fc.record({
    [BROTLI_PARAM_QUALITY]: fc.constant(quality),
    [BROTLI_PARAM_LGWIN]: fc.constantFrom(10, 13, 16, 17, 18, 22, 24),
    [BROTLI_PARAM_MODE]: fc.nat(2),
    [BROTLI_PARAM_NPOSTFIX]: fc.nat(3),
    [BROTLI_PARAM_NDIRECT]: fc.constantFrom(0, 8),
  });
  fc.assert(
    fc.property(fc.array(part, { minLength: 1, maxLength: 4 }), settings, (parts, params) => {
      const content = Buffer.concat(parts);
      const stream = zlib.brotliCompressSync(content, { params });
      const ends = parts.map((_, index) => sum(parts.slice(0, index + 1).map((each) => each.length)));
      const [whole] = brotliBitsPerSpan(stream, content, [content.length]);
      expect(sum(brotliBitsPerSpan(stream, content, ends))).toBeCloseTo(whole, 3);
      expect(whole / 8).toBeLessThan(stream.length);
      // The fastest qualities write new code tables for every window, however small.
      if (quality > 1 && stream.length > 3000) expect(whole / 8).toBeGreaterThan(stream.length * 0.75);
      if (content.length) expect(() => brotliBitsPerSpan(stream, content, [content.length - 1])).toThrow();
    }),
    { numRuns: quality < 10 ? 30 : 20, seed: 7932 + quality, endOnFailure: true },
  );
});

test("a stream that was flushed on the way, which pads it with empty metadata", async () => {
  const compressor = zlib.createBrotliCompress({ flush: zlib.constants.BROTLI_OPERATION_FLUSH });
  for (let at = 0; at < prose.length; at += 700) compressor.write(prose.subarray(at, at + 700));
  const stream = Buffer.concat(await compressor.end().toArray());
  expect(brotliBitsPerSpan(stream, prose, [prose.length])[0] / 8).toBeGreaterThan(stream.length / 2);
});

test("every transform of a word of every length is as long as Node's decoder makes it", () => {
  for (let wordLength = 4; wordLength <= 24; wordLength++) {
    TRANSFORM_GROWTH.forEach((growth, transform) => {
      if (wordLength + growth <= 0) return;
      const lastWord = ((transform + 1) << WORD_COUNT_BITS[wordLength]) - 1;
      const stream = streamOfWord(wordLength, lastWord, wordLength + growth);
      const content = zlib.brotliDecompressSync(stream);
      expect(brotliBitsPerSpan(stream, content, [content.length])[0]).toBeGreaterThan(0);
    });
  }
  expect(TRANSFORM_GROWTH).toHaveLength(121);
});

test("the context tables have the checksums that the RFC gives for them", () => {
  const [, , utf8, signed] = CONTEXT_MODES;
  expect([utf8.last, utf8.secondLast, signed.secondLast].map((table) => zlib.crc32(table))).toEqual([
    0x8e91efb7, 0xd01a32f4, 0x0dd7a0d6,
  ]);
});

test("a repeat costs next to nothing even beyond gzip's window, and noise its full size", () => {
  const first = Buffer.from(noise(20_000).toString("hex"));
  const twice = Buffer.concat([first, first]);
  const [original, repeat] = brotliBitsPerSpan(zlib.brotliCompressSync(twice), twice, [40_000, 80_000]);
  expect(original / 8).toBeGreaterThan(19_900);
  expect(repeat / 8).toBeLessThan(20);
  expect(brotliBitsPerSpan(zlib.brotliCompressSync(noise(9000)), noise(9000), [10, 9000])[0]).toBe(80);
});

test("a stream of other content, or one that is cut off, is refused", () => {
  const stream = zlib.brotliCompressSync(prose);
  expect(() => brotliBitsPerSpan(stream, code.subarray(0, prose.length), [prose.length])).toThrow("not of this");
  expect(() => brotliBitsPerSpan(stream.subarray(0, -40), prose, [prose.length])).toThrow("Brotli stream");
});
