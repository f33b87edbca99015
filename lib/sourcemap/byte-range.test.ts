import fc from "fast-check";
import { expect, test } from "vitest";
import { ByteRange } from "./byte-range";
import { JsonScanner, parseRaw } from "./json-scanner";
import { type ReadOptions, readSourceMap, sourceText } from "./read";

/** A window of a few bytes puts an edge inside every kind of token. */
const windowed = (bytes: Uint8Array, stride: number) =>
  ByteRange.ofFile(bytes.length, (target, at) => target.set(bytes.subarray(at, at + target.length)), stride);

const stride = fc.integer({ min: 1, max: 24 });
const text = fc.string({ unit: fc.constantFrom('"', "\\", "a", "é", "\n", "]", "{", "😀"), maxLength: 20 });

test("JSON is walked the same wherever the window ends", () => {
  fc.assert(
    fc.property(fc.array(fc.oneof(text, fc.array(text), fc.jsonValue())), stride, fc.nat(2), (items, size, indent) => {
      const json = JSON.stringify(items, null, indent);
      const scanner = new JsonScanner(windowed(Buffer.from(json), size));
      const found: unknown[] = [];
      scanner.eachItem(() => found.push(found.length % 2 ? scanner.raw() : scanner.value()));
      expect(found.map((item) => (item instanceof ByteRange ? parseRaw(item) : item))).toEqual(JSON.parse(json));
    }),
  );
});

function outcomeOf(input: Uint8Array | ByteRange, options?: ReadOptions) {
  try {
    const { mappings, sources, names, problems } = readSourceMap(input, options);
    const columns = [mappings.line, mappings.column, mappings.source].map((all) => [...all.slice(0, mappings.count)]);
    return { columns, texts: sources.map(sourceText), names, problems };
  } catch (error) {
    return { fault: String(error) };
  }
}

const segments = fc.constantFrom("AAAA", "CACA", "EAACC", "GCAA", "C", "gBAAA", "DAAA", ";", "", "!", "g", "BAAA");
const maps = fc
  .tuple(fc.array(segments, { maxLength: 600, size: "max" }), text, text)
  .map(([parts, content, name]) => ({
    version: 3,
    sources: ["a", "b"],
    sourcesContent: [content, null],
    names: [name],
    mappings: parts.filter((part, index) => /[A-Z;]/.test(part) || index > 400).join(),
  }))
  .map((map) => Buffer.from(JSON.stringify(map)));

test("a map in a file reads as it does in memory, whole or cut off", () => {
  fc.assert(
    fc.property(maps, stride, fc.option(fc.nat(200), { freq: 2 }), (whole, size, cut) => {
      const bytes = whole.subarray(0, cut ?? undefined);
      expect(outcomeOf(windowed(bytes, size))).toEqual(outcomeOf(bytes));
    }),
  );
});

test("a map read for sizes has the same generated positions and sources", () => {
  fc.assert(
    fc.property(maps, (bytes) => {
      expect(outcomeOf(bytes, { isForSizes: true }).columns).toEqual(outcomeOf(bytes).columns);
    }),
  );
});

test("a file is not held in memory to find its sources' text", () => {
  const sourcesContent = Array.from({ length: 50 }, () => "x".repeat(100_000));
  const bytes = Buffer.from(
    JSON.stringify({ version: 3, sources: sourcesContent.map(() => "a"), sourcesContent, mappings: "AAAA" }),
  );
  const buffers = new Set<ArrayBufferLike>();
  const map = readSourceMap(
    ByteRange.ofFile(bytes.length, (target, at) => (buffers.add(target.buffer), void bytes.copy(target, 0, at))),
  );
  expect(sourceText(map.sources[49])).toBe(sourcesContent[49]);
  expect([...buffers].reduce((sum, buffer) => sum + buffer.byteLength, 0)).toBeLessThan(bytes.length / 10);
});

test("with a borrowed buffer a file is read once, and it is still right after the buffer has gone to another", () => {
  const bytes = Buffer.from("0123456789");
  let reads = 0;
  const range = ByteRange.ofFile(10, (target, at) => (reads++, target.set(bytes.subarray(at, at + target.length))), 2);
  const textAt = (from: number) => Buffer.from(range.slice(from).head(2)).toString();
  const buffer = new Uint8Array(10);
  const takeBack = range.borrow(buffer);
  expect([0, 8, 4].map(textAt)).toEqual(["01", "89", "45"]);
  expect(reads).toBe(1);

  takeBack();
  buffer.fill(0);
  expect([4, 0].map(textAt)).toEqual(["45", "01"]);
  expect(buffer.some(Boolean)).toBe(false);
});
