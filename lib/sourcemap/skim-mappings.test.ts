import fc from "fast-check";
import { expect, test } from "vitest";
import { originalOf } from "./lookup";
import { readSourceMap } from "./read";

const number = fc.constantFrom("A", "A", "C", "E", "D", "gB", "hB", "I");
const segment = fc
  .constantFrom(1, 4, 4, 5)
  .chain((length) => fc.array(number, { minLength: length, maxLength: length }).map((fields) => fields.join("")));
const damage = fc.constantFrom("", "AA", "g", "!", "B", "AAAAAA", "ggggggB");
const lines = fc.array(
  fc.array(fc.oneof({ weight: 30, arbitrary: segment }, damage), { maxLength: 4 }).map((segments) => segments.join()),
  { maxLength: 8 },
);

test("a line read alone answers as it does in the whole map, sound or damaged", () => {
  fc.assert(
    fc.property(
      lines,
      fc.nat(8),
      fc.nat(20),
      fc.constantFrom("before" as const, "after" as const),
      (mappings, line, column, bias) => {
        const many = Array.from({ length: 40 }, (_, index) => `n${index}`);
        const bytes = Buffer.from(
          JSON.stringify({ version: 3, sources: many, names: many, mappings: mappings.join(";") }),
        );
        const part = readSourceMap(bytes, { lines: { first: line, last: line } });
        expect(originalOf(part, { line, column }, bias)).toEqual(
          originalOf(readSourceMap(bytes), { line, column }, bias),
        );
      },
    ),
    { numRuns: 2000 },
  );
});

test("the other lines are not stored", () => {
  const bytes = Buffer.from(JSON.stringify({ version: 3, sources: ["a"], mappings: "AAAA;AACA;AACA" }));
  expect(readSourceMap(bytes, { lines: { first: 1, last: 1 } }).mappings.count).toBe(1);
});
