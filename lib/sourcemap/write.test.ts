import { decodedMappings, TraceMap } from "@jridgewell/trace-mapping";
import fc from "fast-check";
import { expect, test } from "vitest";
import { arbitraryMap } from "@/test/support/arbitrary-maps";
import { bytesOf } from "@/test/support/fixtures";
import { decodeDataUrl } from "./comments";
import { decodeScopes } from "./decode-scopes";
import { functionMapNameAt } from "./function-map";
import { originalOf } from "./lookup";
import { readSourceMap } from "./read";
import { inlinedCallsAt, scopeNameAt } from "./scopes";
import { validateSourceMap } from "./validate";
import { writeSourceMap } from "./write";

const read = (map: object | string) => readSourceMap(bytesOf(map));
const rewritten = (map: object) => read(writeSourceMap(read(map)));
const indexOf = (...sections: [line: number, column: number, map: object][]) => ({
  version: 3,
  sections: sections.map(([line, column, map]) => ({ offset: { line, column }, map })),
});

// `inner` (lines 1 to 3) is inlined at columns 4 to 9, from a call at 5:2 in `outer` (lines 4 to 6).
const scoped = {
  version: 3,
  sources: ["a.js"],
  names: ["inner", "outer", "x", "y"],
  mappings: "AAIA,IAFA,KAGA",
  scopes: "BAAA,BFBAA,DE,CCB,BFBAC,CCB,CBA,ECAA,EGAE,ECED,GD,HAACE,IAFC,FF,FD,FA",
};

test("what is written decodes, elsewhere, to what was read", () => {
  fc.assert(
    fc.property(arbitraryMap, (map) => {
      const written = writeSourceMap(read(map));
      expect(validateSourceMap(bytesOf(written))).toEqual({ valid: true, problems: [] });
      expect(decodedMappings(new TraceMap(written))).toEqual(decodedMappings(new TraceMap(JSON.stringify(map))));
    }),
  );
});

test("flattening changes no lookup, even where a section starts unmapped", () => {
  const map = indexOf(
    [0, 0, { version: 3, sources: ["a.js"], mappings: "AAAA", rangeMappings: "B" }],
    [0, 10, { version: 3, sources: ["b.js"], mappings: "KAAA" }],
  );
  for (let column = 0; column < 20; column++)
    expect(originalOf(rewritten(map), { line: 0, column })).toEqual(originalOf(read(map), { line: 0, column }));
  expect(originalOf(rewritten(map), { line: 0, column: 12 })).toBeNull();
});

test("scopes name functions, inlined calls and bindings", () => {
  const map = read(scoped);
  expect([2, 5, 0].map((line) => scopeNameAt(map.sources[0], { line, column: 0 }))).toEqual(["inner", "outer", null]);
  expect([inlinedCallsAt(map, { line: 0, column: 5 }), inlinedCallsAt(map, { line: 0, column: 10 })]).toEqual([
    [{ source: 0, line: 5, column: 2 }],
    [],
  ]);
  expect(decodeScopes(scoped.scopes, scoped.names).ranges[0].children[0].children[0].bindings).toEqual([
    [
      { from: { line: 0, column: 4 }, expression: "x" },
      { from: { line: 0, column: 6 }, expression: "y" },
    ],
  ]);
  expect(JSON.parse(writeSourceMap(map)).scopes).toBe(scoped.scopes);
});

test("any text as scopes gives trees or a fault", () => {
  fc.assert(
    fc.property(
      fc.stringMatching(/^([A-I/][A-Gg!]{0,5},?){0,12}$/),
      (text) => void expect(decodeScopes(text, ["a"])).toHaveProperty("fault"),
    ),
    { numRuns: 2000 },
  );
  expect(validateSourceMap(bytesOf({ ...scoped, scopes: "BAAA" })).problems).toMatchObject([
    { message: "scopes item 1 leaves a scope open" },
  ]);
});

test("extension fields are kept, and follow their sources", () => {
  const metro = {
    version: 3,
    sources: ["m.js"],
    mappings: "AAAA",
    ignoreList: [0],
    x_facebook_sources: [[{ names: ["<global>", "run"], mappings: "AAA;ECC" }]],
  };
  const map = rewritten({
    ...indexOf([0, 0, metro], [3, 100, scoped]),
    hooks: { formatter: "https://example.test/f.js" },
  });
  expect(
    [
      { line: 1, column: 1 },
      { line: 1, column: 2 },
    ].map((place) => functionMapNameAt(map.sources[0], place)),
  ).toEqual(["<global>", "run"]);
  expect(inlinedCallsAt(map, { line: 3, column: 105 })).toEqual([{ source: 1, line: 5, column: 2 }]);
  expect([map.sources[0].ignored, map.extensions.has("hooks")]).toEqual([true, true]);
});

test("a data URL without sources", () => {
  const url = writeSourceMap(read({ ...scoped, sources: ["é.js"], sourcesContent: ["secret"] }), {
    asDataUrl: true,
    withSources: false,
  });
  expect(readSourceMap(decodeDataUrl(url)).sources).toMatchObject([{ name: "é.js", content: null }]);
});

test.each([`${JSON.stringify(scoped)} x`, JSON.stringify({ ...scoped, sourcesContent: ["\n"] }).replace("\\n", "\n")])(
  "validation refuses JSON that reading tolerates",
  (text) => {
    expect([read(text).problems, validateSourceMap(bytesOf(text)).valid]).toEqual([[], false]);
  },
);
