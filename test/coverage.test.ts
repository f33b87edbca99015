import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { beforeAll, expect, test } from "vitest";
import { scratchFolder } from "../scripts/sample-apps";
import { buildWithEsbuild, writeFiles } from "./support/bundlers";
import { codesOf, contentsOf, modulesOf, reportOf } from "./support/fixtures";
import { cliJson } from "./support/server";

const buildOf = (first: string, second: string) =>
  buildWithEsbuild(
    writeFiles(scratchFolder("covered"), {
      "src/main.js": 'import { a } from "./a.js"; import { b } from "./b.js"; ({ a, b })[process.argv[2]]();',
      "src/a.js": `export class A { text = "${first}"; static { A.made = true } }\nexport function a() { return new A().text.length }`,
      "src/b.js": `export function b() { return console.log("${second}") }`,
    }),
    { entryNames: "main", format: "iife", splitting: false, metafile: false },
  );

function record(folder: string, argument: string) {
  const output = scratchFolder("v8");
  execFileSync(process.execPath, [`${folder}/main.js`, argument], { env: { NODE_V8_COVERAGE: output } });
  return `${output}/${fs.readdirSync(output)[0]}`;
}

let own: string;
let sameLength: string;
let runs: string[];
beforeAll(async () => {
  [own, sameLength] = [await buildOf("größe 😀", "second one"), await buildOf("größe 😀 one", "second")];
  runs = [record(own, "a"), record(own, "b")];
});

test("--coverage can be repeated, and a byte is used if any run used it", async () => {
  const unusedWith = async (...files: string[]) => {
    const report = await cliJson(["analyze", own, ...files.flatMap((file) => ["--coverage", file])]);
    expect(codesOf(report)).toEqual([]);
    return modulesOf(report).flatMap(({ path, unusedBytes = 0 }) => (unusedBytes > 20 ? path : []));
  };
  expect(await unusedWith(runs[0])).toEqual(["src/b.js"]);
  expect(await unusedWith(...runs)).toEqual([]);
});

test("coverage of another build is refused in every format, even at the same length", async () => {
  const text = fs.readFileSync(`${own}/main.js`, "utf8");
  const contents = await contentsOf(sameLength);
  expect(contents["main.js"]).toHaveLength(Buffer.byteLength(text));
  const v8 = JSON.parse(fs.readFileSync(runs[0], "utf8")).result.find(({ url }: { url: string }) =>
    url.endsWith("main.js"),
  );
  const formats = [
    { result: [v8] },
    { result: [{ ...v8, functions: v8.functions.slice(1) }] },
    [{ ...v8, source: text }],
    [{ url: v8.url, text, ranges: [{ start: 0, end: 9 }] }],
  ];
  for (const coverage of formats) {
    const report = await reportOf({ ...contents, "run.json": coverage });
    expect(report.findings).toMatchObject([
      { code: "coverage-unmatched", message: expect.stringContaining("main.js") },
    ]);
    expect(modulesOf(report).filter((module) => module.unusedBytes !== undefined)).toEqual([]);
    expect(codesOf(await reportOf({ ...(await contentsOf(own)), "run.json": coverage }))).toEqual([]);
  }
});

test("a stale run is reported beside one that is used", async () => {
  const [stale, fresh] = [runs[0], record(sameLength, "a")].map((file) =>
    fs.readFileSync(file, "utf8").replace(/file:[^"]*main\.js/g, "https://shop.test/main.js"),
  );
  const report = await reportOf({ ...(await contentsOf(sameLength)), "stale.json": stale, "fresh.json": fresh });
  expect(codesOf(report)).toEqual(["coverage-unmatched"]);
  expect(modulesOf(report).every((module) => module.unusedBytes !== undefined)).toBe(true);
});
