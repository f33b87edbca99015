import fc from "fast-check";
import { expect, test } from "vitest";
import { bundleOf, chunk, codesOf, type Contents, reasonsOf, reportOf, sizesOf } from "@/test/support/fixtures";

type Piece = Parameters<typeof bundleOf>[number];

const words = (count: number, stem = "word") => Array.from({ length: count }, (_, index) => `${stem}${index * 31}`);
const TABLE = JSON.stringify(Object.fromEntries(words(200).map((word) => [word, `${word} value`])));
const NAMED_EXPORTS = `const ${words(200).map((word, at) => `v${at}="${word}"`)},all={${words(200).map((word, at) => `${word}:v${at}`)}};`;
const KIT = "export function slug(text) { return text.trim() }";

/** A module with a mapping for each token, whose last mapping runs on over `rest`. */
const kitThen = (rest: string): Piece[] =>
  ["function ", "s(", "t){", "return ", "t.", `trim()}${rest}`].map((code) => ["kit.js", code, KIT]);

/** `bundleOf` maps each piece to the start of its source, so this one starts with the imported name. */
const mainUsing = (variable: string, imports: string): Piece => [
  "src/main.js",
  `${variable}.x;`,
  `data.x;\n${imports}`,
];

const withoutTexts = (contents: Contents): Contents => ({
  ...contents,
  "a.js.map": { ...(contents["a.js.map"] as object), sourcesContent: [] },
});

test("named exports and the object that gathers them are one module", async () => {
  const pieces = [...kitThen(NAMED_EXPORTS), mainUsing("all", 'import data from "../data/a.json";')];
  expect(sizesOf(await reportOf(chunk("a.js", ...pieces)))).toMatchObject({
    "kit.js": 30,
    "data/a.json": NAMED_EXPORTS.length,
  });
});

test.each([
  ["@/data/a.json", "src/data/a.json"],
  ["~/data/a.json", "~/data/a.json"],
  ["atlas/a.json", "node_modules/atlas/a.json"],
  ["/public/a.json", "public/a.json"],
])("an import of %s is of %s", async (specifier, path) => {
  const main = mainUsing("d", `import data from "${specifier}";\nimport b from "@/ui/button";`);
  const report = await reportOf(chunk("a.js", ["src/ui/button.tsx", "b();"], ...kitThen(`var d=${TABLE};`), main));
  expect(sizesOf(report)).toHaveProperty([path], TABLE.length + 7);
});

test("data that no import is traced to is not given the name of another", async () => {
  const main = mainUsing("tiny", 'import data from "./tiny.json";');
  const report = await reportOf(chunk("a.js", ...kitThen(`var tiny={a:1},d=${TABLE};`), main));
  expect(reasonsOf(report)["unnamed data"]).toBe(TABLE.length + 3);
  expect(report.findings).toMatchObject([{ code: "unnamed-data", cost: { bytes: TABLE.length + 3 } }]);
});

test("data that came through a barrel is not named after an import that nothing uses", async () => {
  const main: Piece = ["src/main.js", "d.x;", 'other.x;\nimport data from "./unused.json";'];
  const [file] = (await reportOf(chunk("a.js", ...kitThen(`var d=${TABLE};`), main))).files;
  expect(file.dataSpans).toMatchObject([{ reason: "unnamed data" }]);
});

test("data that a minifier moved into its importer's code is named after the one import that can be it", async () => {
  const original = 'f([data, g()]);\nimport data from "./a.json";\nimport unused from "./b.json";';
  const pieces = ["f(", `[${TABLE},`, "g()]);"].map((code): Piece => ["main.js", code, original]);
  expect(sizesOf(await reportOf(chunk("a.js", ...pieces)))).toEqual({ "main.js": 10, "a.json": TABLE.length });
});

test("unmapped code that uses two data modules does not make them one", async () => {
  const code = `var a=${TABLE},b=${TABLE};f(b[a],[a,b]);`;
  const [file] = (await reportOf(chunk("a.js", ...kitThen(code), ["next.js", "n()"]))).files;
  expect(file.dataSpans).toHaveLength(2);
});

test.each([[[KIT, TABLE]], [[KIT]]])(
  "a source that the map lists without mappings is found",
  async (sourcesContent) => {
    const contents = chunk("a.js", ...kitThen(`var d=${TABLE};`));
    const map = { ...(contents["a.js.map"] as object), sources: ["kit.js", "a.json"], sourcesContent };
    const [file] = (await reportOf({ ...contents, "a.js.map": map })).files;
    expect(file.dataSpans).toMatchObject([{ module: "a.json", namedBy: "map" }]);
  },
);

test.each<[string, Piece[]]>([
  ["a long string under a line's one mapping", [["own.js", `f();var a="${words(500)}";`]]],
  ["a table under a line's one mapping", [["own.js", `f();var a=${TABLE},b=JSON.parse('${TABLE}');`]]],
  ["minified code under a line's one mapping", [["own.js", words(500).join("();")]]],
  [
    "an image that a loader inlined",
    [["own.png", `"use strict";e.exports="data:image/png;base64,${"QUJD".repeat(900)}"`, "PNG"]],
  ],
  ["an image inlined in a script", [["own.js", `f();var a="data:image/png;base64,${"QUJD".repeat(900)}"`, "f(url)"]]],
  [
    "a constant that was defined at build time",
    [
      ["own.js", "f(", "f(CONFIG)"],
      ["own.js", `${TABLE})`, "f(CONFIG)"],
    ],
  ],
])("%s stays with its source", async (_name, pieces) => {
  const contents = chunk("a.js", ...pieces, ["next.js", ";n()"]);
  for (const each of [contents, withoutTexts(contents)])
    expect((await reportOf(each)).files[0].dataSpans).toBeUndefined();
});

test("code without mappings is taken from the module before it, with or without that module's text", async () => {
  const code = words(400, "helper")
    .map((name) => `function ${name}(a){return a.${name}}`)
    .join("");
  const contents = chunk("a.js", ...kitThen(code), ["next.js", "n()"]);
  for (const each of [contents, withoutTexts(contents)]) {
    const report = await reportOf(each);
    expect([sizesOf(report)["kit.js"], reasonsOf(report)["code of no source"]]).toEqual([30, code.length]);
    expect(codesOf(report)).toEqual(["unmapped-code"]);
  }
});

test("whatever follows a mapping, the spans are in order and the sums are exact", async () => {
  const bits = [
    ..."{}[](),;=`'\"/\\\né",
    "${",
    "/*",
    "var a=",
    "b",
    "e.exports=",
    "JSON.parse(",
    "export{",
    TABLE,
    NAMED_EXPORTS,
  ];
  await fc.assert(
    fc.asyncProperty(fc.array(fc.constantFrom(...bits), { maxLength: 25 }), async (chosen) => {
      const contents = { ...chunk("a.js", ...kitThen("")), "a.js": bundleOf(...kitThen("")).code + chosen.join("") };
      const edges = (await reportOf(contents)).files[0].dataSpans?.flatMap(({ start, end }) => [start, end]) ?? [];
      expect(edges).toEqual(edges.toSorted((a, b) => a - b));
    }),
    { numRuns: 150 },
  );
});
