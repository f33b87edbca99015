// The other tests of these readers use inputs that fit in one piece. Here every input crosses several.
import { decodedMappings, TraceMap } from "@jridgewell/trace-mapping";
import fc from "fast-check";
import { expect, test } from "vitest";
import { bytesOf } from "@/test/support/fixtures";
import { StringFinder } from "../formats/find-strings";
import { offsetsOf } from "../formats/find-word";
import { hashOf, sketchOf } from "../report/fingerprint";
import { ByteRange } from "../sourcemap/byte-range";
import { GeneratedText, LINE_BREAK } from "../sourcemap/generated-text";
import { JsonScanner } from "../sourcemap/json-scanner";
import { originalOf } from "../sourcemap/lookup";
import { readSourceMap } from "../sourcemap/read";
import { encodeSigned } from "../sourcemap/vlq";
import { PIECE_BYTES } from "./kernels";

const FEW = { numRuns: 25 };

/** Repeated for longer than two pieces, a text of any length has a piece end at ever other places in it. */
const repeated = (unit: string) => unit.repeat(Math.ceil((2.5 * PIECE_BYTES) / unit.length));
const textOf = (...units: string[]) => fc.string({ unit: fc.constantFrom(...units), minLength: 3, maxLength: 40 });

const magnitude = fc.constantFrom(3, 3, 4, 9, 14, 19, 24, 30).chain((bits) => fc.nat(2 ** bits));
const segment = fc.record({
  fields: fc.constantFrom(1, 4, 5),
  values: fc.tuple(fc.nat(3000), fc.nat(40), magnitude, magnitude, fc.nat(600)),
  endsLine: fc.nat(9).map((chance) => chance === 0),
});

test("mappings with numbers of every length decode as trace-mapping has them, whole or by line", () => {
  fc.assert(
    fc.property(fc.array(segment, { minLength: 20, maxLength: 60 }), fc.nat(500), (cycle, wanted) => {
      const running = [0, 0, 0, 0, 0];
      let mappings = "";
      for (let index = 0; mappings.length < 2.2 * PIECE_BYTES; index++) {
        const { fields, values, endsLine } = cycle[index % cycle.length];
        const next = [running[0] + values[0] + 1, ...values.slice(1)].slice(0, fields);
        mappings += next.map((value, field) => encodeSigned(value - running[field])).join("") + (endsLine ? ";" : ",");
        Object.assign(running, next, endsLine ? [0] : []);
      }
      const listOf = (count: number) => Array.from({ length: count }, (_, index) => `"],${index}`);
      const json = { version: 3 as const, sources: listOf(41), names: listOf(601), mappings: mappings.slice(0, -1) };
      const map = readSourceMap(bytesOf(json));
      const { count, line, column, source, originalLine, originalColumn, name } = map.mappings;
      const rows = Array.from({ length: count }, (_, at) => {
        const original = source[at] < 0 ? [] : [source[at], originalLine[at], originalColumn[at]];
        return [line[at], column[at], ...original, ...(name[at] < 0 ? [] : [name[at]])].join();
      });
      const expected = decodedMappings(new TraceMap(json)).flatMap((row, at) =>
        row.map((each) => [at, ...each].join()),
      );
      expect(rows.join(" ")).toBe(expected.join(" "));
      expect(map.problems).toEqual([]);

      const place = { line: line[count - 1 - wanted], column: column[count - 1 - wanted] };
      const alone = readSourceMap(bytesOf(json), { lines: { first: place.line, last: place.line } });
      expect(originalOf(alone, place)).toEqual(originalOf(map, place));
    }),
    FEW,
  );
});

test("one segment that is longer than a piece is a problem, and those before it stay", () => {
  const mappings = `AAAA,CAAC,${"g".repeat(2 * PIECE_BYTES)}`;
  const map = readSourceMap(bytesOf({ version: 3, sources: ["a"], mappings }));
  expect(map.problems.map(({ message }) => message)).toEqual([expect.stringContaining("cut off")]);
  expect(originalOf(map, { line: 0, column: 1 })).toMatchObject({ column: 1 });
});

test("JSON strings end where they do, though a piece ends inside an escape", () => {
  fc.assert(
    fc.property(textOf('"', "\\", "\\", "a", "]"), (unit) => {
      const items = [repeated(unit), [unit, { [unit]: repeated(unit) }], unit];
      const json = ByteRange.of(bytesOf(items));
      const scanner = new JsonScanner(json);
      const found: unknown[] = [];
      scanner.eachItem(() => {
        found.push(scanner.value());
        // Another user of the kernels takes the piece away.
        hashOf(bytesOf(unit));
      });
      expect(found).toEqual(items);
      expect([...new JsonScanner(json).itemsAt([0, 2, 3, 9])]).toEqual([0, 2].map((at) => [at, items[at]]));
    }),
    FEW,
  );
});

test("lines and wide characters are found wherever a piece ends", () => {
  fc.assert(
    fc.property(textOf("a", "bcd", "\r\n", "\n", "\t", "é", "😀", "\u2028"), (unit) => {
      const code = repeated(unit);
      const text = new GeneratedText(bytesOf(code), "js");
      const lengths = text.lineEnds.map((end) => text.placeAt(end).column);
      expect(lengths.join()).toBe(
        code
          .split(LINE_BREAK)
          .map(({ length }) => length)
          .join(),
      );
    }),
    FEW,
  );
});

test("a word is found once wherever it lies", () => {
  fc.assert(
    fc.property(textOf("import", "impo", "i", "rt", " "), (unit) => {
      const text = repeated(unit);
      const expected = [...text.matchAll(/import/g)].map(({ index }) => index);
      expect(offsetsOf("import", bytesOf(text)).join()).toBe(expected.join());
      const found = new StringFinder([["import", null]]).findIn(bytesOf(text));
      expect(found.map(({ start }) => start).join()).toBe(expected.join());
    }),
    FEW,
  );
});

test("a hash is the one that the first release stored, from memory or from a file", () => {
  const bytes = Uint8Array.from({ length: 3 * PIECE_BYTES + 3 }, (_, at) => (at * at) % 251);
  const file = ByteRange.ofFile(bytes.length, (target, at) => target.set(bytes.subarray(at, at + target.length)), 1000);
  expect([hashOf(bytes), hashOf(file), hashOf(bytes.subarray(0, 2))]).toEqual(["2c071300", "2c071300", "b75ee739"]);
});

test("so is a sketch, wherever a piece ends in an escape", () => {
  const lines = Array.from({ length: 9000 }, (_, at) => `\t say("${at * at}", "\\\\");${at % 7 ? "" : "\n"}`).join(
    "\n",
  );
  const sketches = ["", " ", "  ", "   "].map((indent) => sketchOf(bytesOf(JSON.stringify(indent + lines))));
  expect([...new Set(sketches)]).toEqual(["4225da295112473a74f86671b9896186"]);
  expect(sketchOf(bytesOf('"a\\nb"'))).toBeUndefined();
});
