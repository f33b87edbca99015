import { transform } from "esbuild";
import { describe, expect, test } from "vitest";
import {
  bundleOf,
  chunk,
  codesOf,
  type Contents,
  readerOf,
  reasonsOf,
  reportOf,
  sizesOf,
} from "@/test/support/fixtures";
import { Mappings } from "../sourcemap/mappings";
import { readSourceMap } from "../sourcemap/read";
import { validateSourceMap } from "../sourcemap/validate";
import { encodeSigned } from "../sourcemap/vlq";

type Piece = Parameters<typeof bundleOf>[number];

const rulesOf = (source: string, count: number): Piece[] =>
  Array.from({ length: count }, (_, at) => [`.card${at * 37}{`, "margin-top:", `${at + 10}px}`])
    .flat()
    .map((code) => [source, code]);
const lengthOf = (pieces: Piece[]) => Buffer.byteLength(bundleOf(...pieces).code);
const [A, B] = [rulesOf("a.css", 30), rulesOf("b.css", 50)];
const TRUE_SIZES = { "a.css": lengthOf(A), "b.css": lengthOf(B) };

/** `actual` is what the file has before its rules, and `counted` what the map's writer took that for. */
const sheet = (actual: string, counted: string): Contents => ({
  "s.css": actual + bundleOf(...A, ...B).code,
  "s.css.map": bundleOf([null, counted], ...A, ...B).map,
});

describe("columns", () => {
  test.each([
    ["the last line of a banner", "/*!\n * Shop\n */", "/*!\n * Shop\n", { repairs: ["columns"], columnShift: 3 }],
    ["a whole banner", "/*!\n * Shop\n */", "", { repairs: ["columns"], shift: 2, columnShift: 3 }],
    ["a rule put in front", '@charset "UTF-8";', "", { repairs: ["columns"], columnShift: 17 }],
    ["UTF-8 bytes", 'a{content:"→😀"}', 'a{content:"1234567"}', { repairs: ["byte-columns"] }],
    ["a byte-order mark", "\ufeff", " ", { repairs: ["byte-order-mark"], columnShift: -1 }],
  ])("that are off by %s are corrected, for the inspector too", async (_name, actual, counted, map) => {
    const reader = await readerOf(sheet(actual, counted));
    expect(sizesOf(reader.report)).toEqual(TRUE_SIZES);
    expect(reader.report.files[0].map).toMatchObject(map);
    expect(codesOf(reader.report)).toEqual(["map-shifted"]);
    const { generated, map: opened } = await reader.open("s.css");
    const { count, line, column } = opened?.mappings ?? new Mappings();
    const offset = generated.text.offsetAt(line[count - 1], column[count - 1]);
    expect(generated.text.slice(offset, offset + 9)).toBe("59px}");
  });

  test("that are right stay as they are, whatever the text", async () => {
    const lead = '/*!\n */a{content:"→😀"}';
    const report = await reportOf(sheet(`\ufeff${lead}`, lead));
    expect([sizesOf(report), report.findings]).toEqual([TRUE_SIZES, []]);
  });

  test("are not moved to make an older build's map fit", async () => {
    const build = (argument: string) =>
      transform(
        Array.from(
          { length: 200 },
          (_, at) => `console.warn(window.item${at * 13}, ${at === 4 ? argument : '"é"'});`,
        ).join("\n"),
        { minify: true, sourcemap: true, charset: "utf8" },
      );
    const [older, newer] = [await build("one"), await build("other.thing(1, 2)")];
    expect(codesOf(await reportOf({ "a.js": newer.code, "a.js.map": older.map }))).toEqual(["map-mismatch"]);
  });
});

const mapOf = (mappings: string, sources = ["a.js"]) => ({ version: 3, sources, names: [], mappings });

test("an original column that wraps around costs no sizes, and still fails validation", async () => {
  const wide = (delta: bigint) => {
    let digits = "";
    for (let rest = delta < 0 ? -delta * 2n + 1n : delta * 2n; rest; rest >>= 5n)
      digits += "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"[
        Number(rest & 31n) + (rest > 31n ? 32 : 0)
      ];
    return digits;
  };
  const step = encodeSigned(4);
  const map = mapOf(`AAAA,${step}AA${wide(2n ** 32n - 1n)},${step}CA${wide(7n - 2n ** 32n)}`, ["a.js", "b.js"]);
  const report = await reportOf({ "x.js": "a();b();c();", "x.js.map": map });
  expect(sizesOf(report)).toEqual({ "a.js": 8, "b.js": 4 });
  expect(report.findings).toMatchObject([{ code: "map-invalid", severity: "warning" }]);
  expect(report.files[0].map?.repairs).toEqual(["original-positions"]);
  const bytes = Buffer.from(JSON.stringify(map));
  expect(readSourceMap(bytes).mappings.originalColumn[2]).toBe(6);
  expect(validateSourceMap(bytes).valid).toBe(false);
});

test.each([
  ["has no mappings field", { map: { version: 3, sources: [] } }],
  ["has no sources", { map: { version: 3, mappings: "AAAA" } }],
  ["has a generated column beyond 32 bits", { map: mapOf("AAAA,gggggggEAAA") }],
  ["points to a URL", { url: "other.map" }],
  ["is of other code", { map: mapOf(`EAAA${",EAAA".repeat(140)}`) }],
])("a section that %s costs the others nothing", async (_name, section) => {
  const middle = `${"m".repeat(299)};`;
  const [first, last] = [bundleOf(...A), bundleOf(...B)];
  const at = (column: number) => ({ offset: { line: 0, column } });
  const sections = [
    { ...at(0), map: first.map },
    { ...at(first.code.length), ...section },
    { ...at(first.code.length + middle.length), map: last.map },
  ];
  const report = await reportOf({ "s.css": first.code + middle + last.code, "s.css.map": { version: 3, sections } });
  expect(sizesOf(report)).toEqual(TRUE_SIZES);
  expect(report.findings).toMatchObject([{ code: "map-invalid", severity: "warning", cost: { bytes: 300 } }]);
  expect(report.files[0].map?.repairs).toEqual(["sections"]);
});

test("an empty map is a finding, but for a small chunk of helpers among mapped files", async () => {
  const empty = (name: string, calls: number) => ({ [name]: "f();".repeat(calls), [`${name}.map`]: mapOf("", []) });
  const report = await reportOf({
    ...chunk("a.js", ["a.js", "a()"]),
    ...empty("big.js", 900),
    ...empty("small.js", 99),
  });
  expect(report.findings).toMatchObject([{ code: "map-invalid", severity: "warning", file: "big.js" }]);
  expect(report.files[0].map?.isEmpty).toBe(true);
  expect(codesOf(await reportOf(empty("small.js", 99)))).toEqual(["map-invalid"]);
});

test.each([
  "x=`\n//# sourceMappingURL=other.map\n`;",
  "x=`a{}\n/*# sourceMappingURL=data:application/json;base64,e30= */\n/* end */`;",
  'x="\\\n//# sourceMappingURL=other.map\\\n";',
])("a map comment inside the string %j is code", async (text) => {
  const { code, map } = bundleOf(["a.js", text]);
  const report = await reportOf({ "a.js": code, "a.js.map": map });
  expect(report.files[0].map).toMatchObject({ pairedBy: "name", status: "used" });
  expect(reasonsOf(report)).toEqual({ "line ends": 2 });
});
