import { decodedMappings, FlattenMap, TraceMap } from "@jridgewell/trace-mapping";
import fc from "fast-check";
import { expect, test } from "vitest";
import { arbitraryMap, damaged } from "@/test/support/arbitrary-maps";
import { bytesOf, utf16 } from "@/test/support/fixtures";
import { BOUNDARY } from "./mappings";
import { SourceMapError } from "./problems";
import { readSourceMap, sourceText } from "./read";

const plain = {
  version: 3,
  sources: ["a.js"],
  sourcesContent: ['say("é\\")\n'],
  names: ["x"],
  mappings: "AAAA,+BAAC;EACAA",
};
const read = (content: Parameters<typeof bytesOf>[0]) => readSourceMap(bytesOf(content));

function rowsOf(content: Parameters<typeof bytesOf>[0]) {
  const { mappings: m, sources, names } = read(content);
  return Array.from({ length: m.count }, (_, i) => i)
    .filter((i) => m.source[i] !== BOUNDARY)
    .map((i) =>
      m.source[i] < 0
        ? [m.line[i], m.column[i]]
        : [m.line[i], m.column[i], sources[m.source[i]].name, m.originalLine[i], m.originalColumn[i], names[m.name[i]]],
    );
}

const oracleRows = (map: TraceMap) =>
  decodedMappings(map).flatMap((segments, line) =>
    segments.map((s) =>
      s.length === 1 ? [line, s[0]] : [line, s[0], map.sources[s[1]], s[2], s[3], map.names[s[4] ?? -1]],
    ),
  );

test("decodes what trace-mapping decodes", () => {
  fc.assert(
    fc.property(arbitraryMap, (map) => {
      expect(rowsOf(map)).toEqual(oracleRows(new TraceMap(JSON.stringify(map))));
      expect(read(map).problems).toEqual([]);
    }),
  );
});

test("flattens nested index maps as trace-mapping does", () => {
  fc.assert(
    fc.property(arbitraryMap, arbitraryMap, arbitraryMap, fc.nat(50), (a, b, c, column) => {
      const inner = {
        version: 3,
        sections: [
          { offset: { line: 0, column }, map: b },
          { offset: { line: 9, column }, map: c },
        ],
      };
      const index = JSON.stringify({
        version: 3,
        sections: [
          { offset: { line: 0, column: 0 }, map: a },
          { offset: { line: 10, column: 0 }, map: inner },
        ],
      });
      expect(rowsOf(index)).toEqual(oracleRows(new FlattenMap(index)));
    }),
  );
});

test("a damaged map gives a result or a typed error", () => {
  const index = { version: 3, sections: [{ offset: { line: 0, column: 0 }, map: { ...plain, rangeMappings: "B" } }] };
  fc.assert(
    fc.property(damaged(bytesOf(index)), (bytes) => {
      try {
        const { mappings, sources } = readSourceMap(bytes);
        expect(mappings.source.subarray(0, mappings.count).every((source) => source < sources.length)).toBe(true);
        sources.forEach(sourceText);
      } catch (error) {
        expect(error).toBeInstanceOf(SourceMapError);
      }
    }),
    { numRuns: 3000 },
  );
});

test.each(
  Object.entries({
    "a byte-order mark": `\ufeff${JSON.stringify(plain)}`,
    "UTF-16": utf16(JSON.stringify(plain)),
    "big-endian UTF-16 without a mark": Buffer.from(JSON.stringify(plain), "utf16le").swap16(),
    "indentation and CRLF": JSON.stringify(plain, null, 2).replaceAll("\n", "\r\n"),
    "a guard line": `)]}',\n${JSON.stringify(plain)}`,
    "escaped base64 digits": JSON.stringify(plain).replace("+", "\\u002B"),
  }),
)("reads the same with %s", (_, content) => {
  expect(rowsOf(content)).toEqual(rowsOf(plain));
  expect(sourceText(read(content).sources[0])).toBe(plain.sourcesContent[0]);
});

test.each([
  ["", /empty/],
  ["<!doctype html>", /web page/],
  ['{"version":3,"sources":["a', /cut off/],
  ['{"version":3,"sources":[]}', /mappings is missing/],
  [JSON.stringify({ ...plain, mappings: "ggggggE" }), /beyond 32 bits/],
  ['{"sections":[{"map":'.repeat(100), /nest deeper/],
])("names the cause of %j", (text, cause) => {
  expect(() => read(text)).toThrow(cause);
});

test("keeps what precedes a fault of syntax, and says where it is", () => {
  const map = { ...plain, mappings: "AAAA,EAAE,E!AE,EAAE" };
  expect(rowsOf(map)).toHaveLength(2);
  expect(read(map).problems).toEqual([
    { place: "mappings", losesMappings: true, message: expect.stringContaining("character 11") },
  ]);
});

test("sorts segments that were written out of order", () => {
  expect(rowsOf({ ...plain, mappings: "KAAA,HAAC" }).map((row) => [row[1], row[4]])).toEqual([
    [2, 1],
    [5, 0],
  ]);
});
