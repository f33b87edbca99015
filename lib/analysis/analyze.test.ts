import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { arbitraryMap } from "@/test/support/arbitrary-maps";
import {
  bundleOf,
  chunk,
  codeOf,
  codesOf,
  type Contents,
  modulesOf,
  reasonsOf,
  reportOf,
  sizesOf,
  utf16,
} from "@/test/support/fixtures";

const { code, map } = bundleOf(["../src/a.js", codeOf(20)], ["../src/b.js", codeOf(30, "b")]);
const SIZES = { "src/a.js": 20, "src/b.js": 30 };
const ID = "85314830-023f-4cf1-a267-535f4e37bb17";

describe("counting", () => {
  test("columns are UTF-16 units, sizes are bytes, and line ends are nobody's", async () => {
    const report = await reportOf(chunk("app.js", ["a.js", 'f("😀é");'], ["b.js", "g();\r\nh();"], [null, "glue();"]));
    expect(sizesOf(report)).toEqual({ "a.js": 12, "b.js": 8 });
    expect(reasonsOf(report)).toEqual({ unmapped: 7, "line ends": 4, "map comment": 31 });
  });

  test("each comment has its reason", async () => {
    const licence = "/*!\n * Copyright us\n */";
    const built = bundleOf([null, `${licence}\n`], ["a.js", "a();"]);
    const report = await reportOf({
      "app.js": `${built.code}//# debugId=${ID}\n//# sourceMappingURL=app.js.map`,
      "app.js.map": built.map,
    });
    expect(sizesOf(report)).toEqual({ "a.js": 4 });
    expect(reasonsOf(report)).toEqual({
      "licence comment": licence.length - 2,
      "debug id comment": 48,
      "map comment": 31,
      "line ends": 4,
    });
  });

  test.each([
    ["ends before it", "AAAA"],
    ["runs on into it, as Turbopack's do", "AAAA,yBAAC"],
  ])("a section's start ends the mappings of one that %s", async (_, mappings) => {
    const section = (column: number, source: string, encoded: string) => ({
      offset: { line: 0, column },
      map: { version: 3, sources: [source], mappings: encoded },
    });
    const report = await reportOf({
      "app.js": `${codeOf(20)}${"();".repeat(10)}`,
      "app.js.map": { version: 3, sections: [section(0, "a.js", mappings), section(20, "b.js", "UAAA")] },
    });
    expect(sizesOf(report)).toEqual({ "a.js": 20, "b.js": 20 });
  });

  test("a byte-order mark moves no column, and UTF-16 is counted as it is on disk", async () => {
    const marked = await reportOf({ "app.js": `\ufeff${code}`, "app.js.map": map });
    expect([sizesOf(marked), reasonsOf(marked)]).toEqual([SIZES, { "byte-order mark": 3 }]);
    expect(sizesOf(await reportOf({ "app.js": utf16(code), "app.js.map": map }))).toEqual({
      "src/a.js": 40,
      "src/b.js": 60,
    });
  });

  test("any text with any map adds up exactly, to the real gzip size", async () => {
    const text = fc.array(
      fc.constantFrom(
        "a;",
        "é",
        "😀",
        "\n",
        "\r\n",
        "/*!",
        "*/",
        "// ",
        " ".repeat(30),
        "//# sourceMappingURL=app.js.map",
      ),
      { size: "large" },
    );
    await fc.assert(
      fc.asyncProperty(text, arbitraryMap, async (parts, anyMap) => {
        const { totals } = await reportOf({ "app.js": parts.join(""), "app.js.map": anyMap });
        expect(totals).toEqual({ bytes: Buffer.byteLength(parts.join("")), gzip: gzipSync(parts.join("")).length });
      }),
    );
  });

  test("only what ships is counted, and once", async () => {
    const app = chunk("js/app.js", ["a.js", codeOf(20)]);
    const report = await reportOf({
      ...app,
      "copy/app.js": app["js/app.js"],
      "js/app.js.gz": "x",
      "js/app.js.br": "x",
      ".DS_Store": "x",
      "__MACOSX/js/._app.js": "x",
      "stats.json": {},
      "manifest.json": { name: "Shop" },
      "data.gz": "x",
    });
    expect(report.files.map((file) => file.path).sort()).toEqual(["data.gz", "js/app.js", "manifest.json"]);
    expect(report.leftOut).toContainEqual(
      expect.objectContaining({ path: "copy/app.js", reason: "copy of js/app.js" }),
    );
  });
});

describe("pairing", () => {
  const naming = (url: string) => `${code}\n//# sourceMappingURL=${url}`;
  const decoy = bundleOf(["decoy.js", code]).map;
  test.each<[string, string, Contents]>([
    ["inline", "a data URL", { "app.js": naming(`data:application/json;base64,${btoa(JSON.stringify(map))}`) }],
    [
      "comment",
      "a path, before the name",
      { "js/app.js": naming("../maps/x%201.map"), "maps/x 1.map": map, "js/app.js.map": decoy },
    ],
    [
      "comment",
      "an absolute URL with a query",
      { "app.js": naming("https://cdn.example/v2/x.map?v=1"), "v2/x.map": map, "v1/x.map": decoy },
    ],
    [
      "debug-id",
      "its id, before the name",
      { "app.js": `${code}\n//# debugId=${ID}`, "x.map": { ...map, debugId: ID.toUpperCase() }, "app.js.map": decoy },
    ],
    ["name", "the map beside it", { "app.js": code, "app.js.map": map }],
    ["name", "a folder of maps", { "js/app.js": code, "maps/js/app.js.map": map }],
    ["file-field", "the map's own word", { "app.js": code, "x.json": { ...map, file: "dist\\app.js" } }],
  ])("%s: %s", async (pairedBy, _, contents) => {
    const report = await reportOf(contents);
    expect([report.files[0].map?.pairedBy, sizesOf(report), codesOf(report)]).toEqual([pairedBy, SIZES, []]);
  });

  test("a file never takes the map of its namesake in another folder", async () => {
    const report = await reportOf({
      "a/index.js": naming("index.js.map"),
      "a/index.js.map": map,
      "b/index.js": `b();${naming("index.js.map")}`,
    });
    expect(report.findings).toMatchObject([{ code: "map-missing", file: "b/index.js" }]);
  });
});

describe("findings", () => {
  const words = Array.from({ length: 60 }, (_, index): [string, string] => [
    `m${index}.js`,
    `${"word".repeat(1 + (index % 7))}${index}();${index % 3 ? "" : "\n"}`,
  ]);

  test("one bad map leaves the rest of the build whole", async () => {
    const report = await reportOf({
      "good.js": code,
      "good.js.map": map,
      "bad.js": "b();",
      "bad.js.map": '{"version":3,"sour',
    });
    expect(sizesOf(report)).toEqual(SIZES);
    expect(report.findings).toMatchObject([
      { code: "map-invalid", file: "bad.js", message: expect.stringMatching(/bad\.js\.map.*cut off/) },
    ]);
  });

  test("a map of other code is not used, even if it stays within the file", async () => {
    const report = await reportOf({
      "app.js": `${"somethingelse=1;".repeat(20)}\n`.repeat(30),
      "app.js.map": bundleOf(...words).map,
    });
    expect([codesOf(report), modulesOf(report)]).toEqual([["map-mismatch"], []]);
  });

  test.each([1, 3, 200])("a banner of %i lines is noticed and corrected", async (lines) => {
    const built = bundleOf(...words);
    const report = await reportOf({ "app.js": "// banner\n".repeat(lines) + built.code, "app.js.map": built.map });
    expect([codesOf(report), report.files[0].map?.shift]).toEqual([["map-shifted"], lines]);
    expect(sizesOf(report)).toEqual(sizesOf(await reportOf({ "app.js": built.code, "app.js.map": built.map })));
  });

  test("debug ids that differ", async () => {
    expect(
      codesOf(
        await reportOf({
          "app.js": `${code}\n//# debugId=${ID}`,
          "app.js.map": { ...map, debugId: ID.replace("8", "9") },
        }),
      ),
    ).toEqual(["map-mismatch"]);
  });

  test("two copies of a package cost the smaller, even if only their way up tells them apart", async () => {
    const report = await reportOf({
      ...chunk("a.js", ["webpack://app/../../node_modules/x/i.js", codeOf(50)]),
      ...chunk("b.js", ["webpack://app/./node_modules/x/i.js", codeOf(30)]),
    });
    expect(report.packages[0].copies.map((copy) => copy.root)).toEqual(["../../node_modules/x", "node_modules/x"]);
    expect(report.findings).toMatchObject([{ code: "duplicate-package", package: "x", cost: { bytes: 30 } }]);
  });

  test("one module in two files is a duplicate module, wherever the maps lie", async () => {
    const report = await reportOf({
      ...chunk("a.js", ["../node_modules/x/i.js", codeOf(50)]),
      ...chunk("deep/b.js", ["../../node_modules/x/i.js", codeOf(40)]),
    });
    expect(report.findings).toMatchObject([{ code: "duplicate-module", package: "x", cost: { bytes: 40 } }]);
  });
});

describe("builds without their code", () => {
  test("a map alone is estimated from its columns", async () => {
    const report = await reportOf({ "app.js.map": map });
    expect([report.basis, report.files[0].path, sizesOf(report)["src/a.js"], codesOf(report)]).toEqual([
      "maps",
      "app.js",
      20,
      ["sizes-estimated"],
    ]);
  });

  test("nothing usable is refused, with the cause if there is one", async () => {
    await expect(reportOf({ "notes.txt": "hello" })).rejects.toThrow(/no script/);
    await expect(reportOf({ "app.js.map": "<html>" })).rejects.toThrow(/app\.js\.map cannot be read: it is a web page/);
  });
});

test("Next's ready-made polyfill is not asked for a map, and its other scripts are", async () => {
  const report = await reportOf({
    "out/BUILD_ID": "x",
    "out/build-manifest.json": { pages: { "/": ["static/page.js"] }, polyfillFiles: ["static/polyfills.js"] },
    "out/static/page.js": "page();",
    "out/static/polyfills.js": "polyfill();",
  });
  expect(report.findings).toMatchObject([{ code: "map-missing", file: "out/static/page.js" }]);
});
