import {
  allGeneratedPositionsFor,
  GREATEST_LOWER_BOUND,
  LEAST_UPPER_BOUND,
  originalPositionFor,
  TraceMap,
} from "@jridgewell/trace-mapping";
import fc from "fast-check";
import { expect, test } from "vitest";
import { arbitraryMap } from "@/test/support/arbitrary-maps";
import { bytesOf } from "@/test/support/fixtures";
import { composeChain } from "./compose";
import { type Bias, originalOf } from "./lookup";
import { readSourceMap } from "./read";
import { generatedOf, originalRangeOf } from "./reverse-lookup";
import type { Place, SourceMap } from "./types";

const read = (map: object) => readSourceMap(bytesOf({ version: 3, ...map }));
const place = fc.record({ line: fc.nat(7), column: fc.nat(42) });
const bias = fc.constantFrom<Bias>("before", "after");
const BIASES = { before: GREATEST_LOWER_BOUND, after: LEAST_UPPER_BOUND } as const;

function ours(map: SourceMap, at: Place, side?: Bias) {
  const found = originalOf(map, at, side);
  return found && { ...found, source: map.sources[found.source].name };
}

function theirs(map: object, { line, column }: Place, side: Bias = "before") {
  const found = originalPositionFor(new TraceMap(JSON.stringify(map)), { line: line + 1, column, bias: BIASES[side] });
  return found.source === null ? null : { ...found, line: found.line - 1 };
}

test("generated to original agrees with trace-mapping, with either bias", () => {
  fc.assert(
    fc.property(
      arbitraryMap,
      place,
      bias,
      (map, at, side) => void expect(ours(read(map), at, side)).toEqual(theirs(map, at, side)),
    ),
    { numRuns: 1000 },
  );
});

test("original to generated agrees with trace-mapping, with either bias", () => {
  fc.assert(
    fc.property(arbitraryMap, place, bias, (map, at, side) => {
      map.sources.forEach((source, index) => {
        const expected = allGeneratedPositionsFor(new TraceMap(JSON.stringify(map)), {
          source: source ?? "",
          line: at.line + 1,
          column: at.column,
          bias: BIASES[side],
        });
        expect(generatedOf(read(map), index, at, side)).toEqual(
          expected.map(({ line, column }) => ({ line: line - 1, column })),
        );
      });
    }),
    { numRuns: 1000 },
  );
});

test("a composed map answers as the chain does, step by step", () => {
  fc.assert(
    fc.property(arbitraryMap, arbitraryMap, place, (outer, inner, at) => {
      const middle = theirs(outer, at);
      expect(ours(composeChain([read(outer), read(inner)]), at)).toEqual(middle && theirs(inner, middle));
    }),
    { numRuns: 1000 },
  );
});

test.each(["B", "A"])("the range mapping %s advances by character and across lines, both ways", (rangeMappings) => {
  const map = read({ sources: ["a.js"], mappings: "EAIK;;A", rangeMappings });
  for (const [generated, original] of [
    [
      { line: 0, column: 9 },
      { line: 4, column: 12 },
    ],
    [
      { line: 1, column: 3 },
      { line: 5, column: 3 },
    ],
  ]) {
    expect(originalOf(map, generated)).toMatchObject(original);
    expect(generatedOf(map, 0, original)).toEqual([generated]);
  }
  expect(originalOf(map, { line: 2, column: 0 })).toBeNull();
});

test("composing through a range keeps the detail of the inner map", () => {
  const outer = read({ sources: ["mid.js"], mappings: "UAAA", rangeMappings: "B" });
  const inner = read({ sources: ["a.ts"], mappings: "AAAA,KAOA" });
  expect(ours(composeChain([outer, inner]), { line: 0, column: 16 })).toMatchObject({ source: "a.ts", line: 7 });
});

test("a generated range ends at the next mapped place of its source", () => {
  const map = read({ sources: ["a.js", "b.js"], mappings: "AAAA,EAAM,EAAI,ECAA" });
  expect(originalRangeOf(map, { line: 0, column: 0 }, { line: 0, column: 4 })).toMatchObject({
    start: { column: 0 },
    end: { column: 10 },
  });
  expect(originalRangeOf(map, { line: 0, column: 0 }, { line: 0, column: 8 })).toBeNull();
});
