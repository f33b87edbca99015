import { createHash } from "node:crypto";
import zlib from "node:zlib";
import fc from "fast-check";
import { expect, test } from "vitest";
import { bitsPerSpan } from "./deflate-walk";

const noise = (length: number, seed = "") => createHash("shake256", { outputLength: length }).update(seed).digest();
const sum = (values: Iterable<number>) => [...values].reduce((a, b) => a + b, 0);

test("however the content is cut, the spans cost the same in all, and no more than the stream", () => {
  const part = fc.oneof(
    fc.nat(40_000).map((length) => noise(length)),
    fc.tuple(fc.string(), fc.nat(3000)).map(([text, times]) => Buffer.from(text.repeat(times))),
    fc.nat(30_000).map((length) => Buffer.from(noise(length).toString("base64"))),
  );
  fc.assert(
    fc.property(
      fc.array(part, { minLength: 1, maxLength: 4 }),
      fc.constantFrom(zlib.constants.Z_DEFAULT_STRATEGY, zlib.constants.Z_FIXED),
      (parts, strategy) => {
        const content = Buffer.concat(parts);
        const gzip = zlib.gzipSync(content, { strategy });
        const [whole] = bitsPerSpan(gzip, [content.length]);
        expect(
          sum(
            bitsPerSpan(
              gzip,
              parts.map((_, index) => sum(parts.slice(0, index + 1).map((each) => each.length))),
            ),
          ),
        ).toBeCloseTo(whole, 3);
        expect(gzip.length - whole / 8).toBeGreaterThanOrEqual(18);
        expect(gzip.length - whole / 8).toBeLessThan(150 + gzip.length / 50);
        // One byte short, the walk must notice: so it produced exactly the content's length.
        if (content.length > 1) expect(() => bitsPerSpan(gzip, [content.length - 1])).toThrow();
      },
    ),
    { numRuns: 60 },
  );
});

test("a repeat costs next to nothing, and noise its full size", () => {
  const first = Buffer.from(noise(3000).toString("hex"));
  const [original, repeat] = bitsPerSpan(zlib.gzipSync(Buffer.concat([first, first])), [6000, 12_000]);
  expect(original / 8).toBeGreaterThan(3000);
  expect(repeat / 8).toBeLessThan(120);
  expect(bitsPerSpan(zlib.gzipSync(noise(70_000)), [10, 70_000])[0]).toBe(80);
});
