import fc from "fast-check";
import { expect, test } from "vitest";
import {
  bundleOf,
  chunk,
  codeOf,
  codesOf,
  type Contents,
  modulesOf,
  readerOf,
  reportOf,
  sizesOf,
} from "@/test/support/fixtures";
import { nodeHost } from "../node/host";
import { Inspector } from "./inspector";

const inspectorOf = async (contents: Contents) => new Inspector(await readerOf(contents), nodeHost);
const app = chunk(
  "app.js",
  ["a.js", 'f("😀");', "f();\nnever();"],
  [null, "glue();"],
  ["node_modules/x/i.js", codeOf(20)],
  ["a.js", "f();", "f();\nnever();"],
);

test("the pages of a long line hold all of it, and each span is where its mapping is", async () => {
  const pieces = Array.from({ length: 900 }, (_, index): [string, string] => [
    `m${index % 7}.js`,
    `s("${"é😀".repeat(index % 40)}");`,
  ]);
  const { code, map } = bundleOf(...pieces, [null, "é".repeat(40_000)]);
  const inspector = await inspectorOf({ "app.js": code, "app.js.map": map });
  const { count } = await inspector.page("app.js", 0);
  const pages = await Promise.all(Array.from({ length: count }, (_, index) => inspector.page("app.js", index)));
  expect(count).toBeGreaterThan(3);
  expect(pages.map((page) => page.text.replaceAll("\n", "")).join("")).toBe(code);
  expect(
    pages.flatMap((page) => page.spans.map(({ row, start, end }) => page.text.split("\n")[row].slice(start, end))),
  ).toEqual(pieces.map(([, text]) => text));
  await fc.assert(
    fc.asyncProperty(fc.nat(Buffer.byteLength(code) - 1), async (offset) => {
      const index = (await inspector.locate("app.js", { offset })).generated?.page ?? -1;
      expect(pages.findLastIndex((page) => page.offsets[0] <= offset)).toBe(index);
    }),
  );
});

test("an original place knows all of its generated places, and its line's bytes", async () => {
  const inspector = await inspectorOf(app);
  expect((await inspector.locate("app.js", { source: 0, original: { line: 0, column: 1 } }, true)).twins).toEqual([
    { line: 0, column: 0 },
    { line: 0, column: 35 },
  ]);
  expect((await inspector.locate("app.js", { source: 0, original: { line: 1, column: 0 } })).generated).toBeNull();
  expect((await inspector.original("app.js", 0))?.bytesByLine).toEqual(new Map([[0, 14]]));
});

test("the heatmap has a category or a level for each cell", async () => {
  const inspector = await inspectorOf(app);
  const { cells, categories } = await inspector.heatmap("app.js", "package");
  expect([0, 10, 17].map((offset) => categories[cells[offset]].label)).toEqual(["Own code", "unmapped", "x"]);
  expect((await inspector.heatmap("app.js", "mapped")).categories[1].bytes).toBe(34);
  const gzip = (await inspector.heatmap("app.js", "gzip")).cells;
  expect(gzip[20]).toBeLessThan(gzip[0]);
});

test("health counts each kind of fault, and shows unknown fields as data", async () => {
  const map = {
    version: 3,
    sources: ["a.js", "b.js"],
    sourcesContent: ["one two"],
    names: ["two"],
    mappings: "AAAAA,IAAIA,IAAoB,ECAA,EAAA,EAAA,oGAAA",
    file: 1,
    hooks: ["https://example.test/x.js"],
  };
  const health = await (await inspectorOf({ "app.js": "one two();();();", "app.js.map": map })).health("app.js");
  expect(health).toMatchObject({
    mappingCount: 7,
    outsideGenerated: { count: 1 },
    outsideOriginal: { count: 1 },
    wrongNames: { count: 1, examples: [{ generated: { line: 0, column: 0 } }] },
    sourcesWithoutText: ["b.js"],
    problems: [{ place: "file" }],
    extensions: [{ field: "hooks", preview: '["https://example.test/x.js"]' }],
  });
});

test("a chain is followed when the build holds the intermediate map, and can be exported either way", async () => {
  const step = bundleOf(["../src/a.ts", "one();\n"], ["../src/b.ts", "two();"]);
  const contents = { ...chunk("dist/app.js", ["../lib/mid.js", step.code]), "lib/mid.js.map": step.map };
  expect(sizesOf(await reportOf(contents))).toEqual({ "src/a.ts": 6, "src/b.ts": 6 });
  const inspector = await inspectorOf(contents);
  const sourcesOf = async (isComposed: boolean) =>
    JSON.parse(await (await inspector.exportMap("dist/app.js", { isComposed })).text()).sources;
  expect([await sourcesOf(true), await sourcesOf(false)]).toEqual([
    ["../lib/../src/a.ts", "../lib/../src/b.ts"],
    ["../lib/mid.js"],
  ]);
});

test("a source is not mistaken for a chunk of the same name", async () => {
  expect(
    Object.keys(
      sizesOf(
        await reportOf({
          ...chunk("a.js", ["../src/index.js", "a();"]),
          ...chunk("index.js", ["../src/other.js", "b();"]),
        }),
      ),
    ).sort(),
  ).toEqual(["src/index.js", "src/other.js"]);
});

test.each<[string, object]>([
  ["DevTools", [{ url: "https://x.test/app.js?v=1", ranges: [{ start: 0, end: 20 }], text: app["app.js"] }]],
  [
    "V8",
    {
      result: [
        {
          scriptId: "1",
          url: "file:///app.js",
          functions: [
            {
              ranges: [
                { startOffset: 0, endOffset: String(app["app.js"]).length, count: 1 },
                { startOffset: 20, endOffset: 39, count: 0 },
              ],
            },
          ],
        },
      ],
    },
  ],
])("coverage from %s gives unused bytes, with its offsets in UTF-16 units", async (_, coverage) => {
  const report = await reportOf({ ...app, "run.json": coverage });
  expect(Object.fromEntries(modulesOf(report).map((module) => [module.path, module.unusedBytes]))).toEqual({
    "a.js": 4,
    "node_modules/x/i.js": 15,
  });
});

test("coverage of another version of the file is not used", async () => {
  expect(codesOf(await reportOf({ ...app, "run.json": [{ url: "app.js", ranges: [], text: "other" }] }))).toEqual([
    "coverage-unmatched",
  ]);
});

test("WebAssembly: columns are bytes, no mapping leaves its function, and the code is shown as hex", async () => {
  const name = (text: string) => [text.length, ...Buffer.from(text)];
  const link = [...name("sourceMappingURL"), ...name("x.map")];
  const twoFunctions = [10, 11, 2, 4, 0, 1, 1, 11, 4, 0, 1, 1, 11];
  const wasm = Uint8Array.of(
    0,
    97,
    115,
    109,
    1,
    0,
    0,
    0,
    1,
    4,
    1,
    96,
    0,
    0,
    3,
    3,
    2,
    0,
    0,
    ...twoFunctions,
    0,
    link.length,
    ...link,
  );
  expect(WebAssembly.validate(wasm)).toBe(true);
  const contents = { "m.wasm": wasm, "x.map": { version: 3, sources: ["a.ts"], mappings: "wBAAA" } };
  const [file] = (await reportOf(contents)).files;
  expect(file).toMatchObject({
    kind: "wasm",
    map: { pairedBy: "comment" },
    modules: [{ path: "a.ts", bytes: 5, mappedBytes: 3 }],
  });
  const { text, spans } = await (await inspectorOf(contents)).page("m.wasm", 0);
  expect(spans.map(({ row, start, end }) => text.split("\n")[row].slice(start, end))).toEqual(["01 01 0b "]);
});
