import fc from "fast-check";
import { marked } from "marked";
import { describe, expect, test } from "vitest";
import { chunk, codeOf, codesOf, type Contents, reportOf } from "@/test/support/fixtures";
import { toCsv } from "../util/csv";
import { checkPolicy } from "./check-policy";
import { diff } from "./diff";
import { summaryMarkdown } from "./markdown";
import type { Policy } from "./policy";

type Piece = [string, string, string?];
const module = (path: string, bytes: number, original?: string): Piece => [
  path,
  codeOf(bytes),
  original ?? `the text of ${path}, ${bytes} long`,
];
const diffOf = async (base: Contents, head: Contents) => diff(await reportOf(base), await reportOf(head));
const page = (...scripts: string[]) => ({
  "index.html": scripts.map((script) => `<script src="${script}"></script>`).join(""),
});
const [a, b, c] = [module("src/a.js", 300), module("src/b.js", 200), module("node_modules/c/i.js", 900)];

test("for any two builds, every row is there once and the deltas add up", async () => {
  const piece = fc.tuple(
    fc.constantFrom(
      "src/a.js",
      "lib/a.js",
      "src/b.js",
      "node_modules/x/i.js",
      "node_modules/y/node_modules/x/i.js",
      null,
    ),
    fc.integer({ min: 5, max: 9 }),
  );
  const build = fc
    .dictionary(fc.constantFrom("1.js", "2.js", "main.js"), fc.array(piece, { minLength: 1, maxLength: 4 }), {
      minKeys: 1,
    })
    .map((files) =>
      Object.assign(
        {},
        ...Object.entries(files).map(([path, pieces]) =>
          chunk(path, ...pieces.map(([source, bytes]): [string | null, string] => [source, codeOf(bytes)])),
        ),
      ),
    );
  await fc.assert(
    fc.asyncProperty(build, build, async (base, head) => {
      const result = await diffOf(base, head);
      for (const rows of [result.files, [...result.modules, ...result.unattributed]]) {
        for (const metric of ["bytes", "gzip"] as const) {
          for (const side of ["base", "head", "delta"] as const)
            expect(rows.reduce((sum, row) => sum + row[metric][side], 0)).toBe(result.totals[metric][side]);
        }
      }
      expect((await diffOf(head, head)).verdict).toBe("No change.");
    }),
    { numRuns: 100 },
  );
});

test("renumbered chunks are paired by their modules, and assets by their names", async () => {
  const { files } = await diffOf(
    { ...chunk("1.js", a), ...chunk("2.js", b), "logo-A1b2C3d4.png": "one" },
    { ...chunk("1.js", b), ...chunk("2.js", a), "logo-Zz9_x8Y7.png": "two!" },
  );
  expect(files.map((file) => `${file.base} ${file.head}`).sort()).toEqual([
    "1.js 2.js",
    "2.js 1.js",
    "logo-A1b2C3d4.png logo-Zz9_x8Y7.png",
  ]);
});

test("a licence file follows its renumbered chunk", async () => {
  const { files } = await diffOf(
    { ...chunk("534.d674be24.js", a), "534.d674be24.js.LICENSE.txt": "MIT" },
    { ...chunk("397.e27c7e8d.js", a), "397.e27c7e8d.js.LICENSE.txt": "MIT and ISC" },
  );
  expect(files).toHaveLength(2);
  expect(files).toContainEqual(
    expect.objectContaining({ base: "534.d674be24.js.LICENSE.txt", head: "397.e27c7e8d.js.LICENSE.txt" }),
  );
});

test("split and merged chunks name their other half", async () => {
  const [whole, parts] = [chunk("all.js", a, c), { ...chunk("app.js", a), ...chunk("vendor.js", c) }];
  expect((await diffOf(whole, parts)).files).toContainEqual(
    expect.objectContaining({ status: "added", head: "app.js", splitFrom: "all.js" }),
  );
  expect((await diffOf(parts, whole)).files).toContainEqual(
    expect.objectContaining({ status: "removed", base: "app.js", mergedInto: "all.js" }),
  );
});

test("a version bump in a store is one changed package, not a move", async () => {
  const at = (version: string, bytes: number) =>
    chunk("app.js", module(`node_modules/.pnpm/x@${version}/node_modules/x/i.js`, bytes));
  const result = await diffOf(at("1.0.0", 100), at("2.0.0", 900));
  expect(result.modules).toMatchObject([{ status: "changed", bytes: { delta: 800 } }]);
  expect(result.verdict).toMatch(/x \(.*\) went from 1\.0\.0 to 2\.0\.0/);
});

test("a file that was renamed and edited is known by its lines, and a namesake is not", async () => {
  const lines = (word: string) =>
    Array.from({ length: 40 }, (_, line) => `const ${word}${line} = compute(${line});`).join("\n");
  const { modules } = await diffOf(
    chunk("app.js", module("src/old.js", 90, lines("kept")), module("a/index.js", 50, lines("one"))),
    chunk("app.js", module("lib/new.js", 95, `${lines("kept")}\nmore();`), module("b/index.js", 50, lines("two"))),
  );
  expect(modules.map((row) => `${row.status} ${row.base} ${row.head}`).sort()).toEqual([
    "added null b/index.js",
    "moved src/old.js lib/new.js",
    "removed a/index.js null",
  ]);
});

test("code that moves into the initial load is the cause, and a returning user pays only for changed files", async () => {
  const result = await diffOf(
    { ...page("app.js"), ...chunk("app.js", a), ...chunk("v.js", c) },
    { ...page("app.js", "v.js"), ...chunk("app.js", a), ...chunk("v.js", c) },
  );
  expect(result.loadMoves).toMatchObject([{ name: "c", from: "async", to: "initial", bytes: 900 }]);
  expect(result.verdict).toMatch(/^Initial load \+.* c \(.*\) now loads at start\.$/);
  expect(result.updateCost).toMatchObject({ files: 1, initial: { bytes: 0 } });
});

test("a finding whose file was only renamed is neither new nor resolved", async () => {
  const unmapped = codeOf(2000);
  expect((await diffOf({ "app-1a2b3c4d.js": unmapped }, { "app-5e6f7a8b.js": `${unmapped}a();` })).findings).toEqual({
    added: [],
    resolved: [],
  });
});

describe("policies", async () => {
  const base = await reportOf({ ...page("app.js"), ...chunk("app.js", a) });
  const report = await reportOf({ ...page("app.js"), ...chunk("app.js", a, c), "js/lazy.js": codeOf(1500) });
  const check = (policy: Policy, withBase = true) =>
    checkPolicy(policy, { report, diff: withBase ? diff(base, report) : null, explainer: null });

  test.each<[Policy, RegExp]>([
    [
      { budgets: [{ type: "total", metric: "bytes", max: "2 kB" }] },
      /total size is 2\.76 kB, 763 B over its budget of 2\.00 kB\. js\/lazy\.js .* is new/,
    ],
    [
      { budgets: [{ type: "initial", metric: "bytes", maxGrowth: "10%" }] },
      /initial load grew by 900 B, more than the 10% allowed\. c \(\+900 B\) is new/,
    ],
    [{ budgets: [{ type: "entry", match: "index.html", maxGrowth: 1 }] }, /entry index\.html grew by \d+ B gzip/],
    [{ budgets: [{ type: "file", match: "*.js", metric: "bytes", max: 1400 }] }, /^js\/lazy\.js is 1\.50 kB/],
    [{ budgets: [{ type: "package", metric: "bytes", max: "0.5 KiB" }] }, /^c is 900 B, 388 B over/],
    [{ bannedPackages: ["{c,d}"] }, /^c is banned/],
    [{ failOn: ["map-missing"] }, /^map-missing: js\/lazy\.js/],
  ])("%j is breached", (policy, message) => {
    expect(check(policy).breaches).toMatchObject([{ message: expect.stringMatching(message) }]);
  });

  test("a size at its limit passes, and what cannot be checked is said", () => {
    expect(
      check({
        budgets: [{ type: "total", metric: "bytes", max: report.totals.bytes }],
        bannedPackages: ["d"],
        failOn: ["error"],
      }),
    ).toEqual({ breaches: [], unchecked: [] });
    expect(
      check(
        {
          budgets: [
            { type: "total", maxGrowth: 0 },
            { type: "file", match: "*.css", max: 1 },
          ],
        },
        false,
      ),
    ).toEqual({
      breaches: [],
      unchecked: [expect.stringContaining("no baseline"), expect.stringContaining("applies to nothing")],
    });
  });
});

test("names stay text in Markdown and CSV", async () => {
  const names = ["src/<img src=x onerror=alert(1)>.js", "src/a|b`[c](d)*e*.js", "src/@team www.example.test #1.js"];
  const report = await reportOf(chunk("app.js", ...names.map((name) => module(name, 400))));
  const markdown = summaryMarkdown({
    title: "t",
    report,
    diff: diff(await reportOf(chunk("app.js", a)), report),
    breaches: [],
    unchecked: [],
  });
  const html = await marked.parse(markdown);
  expect(html).not.toMatch(/<(img|a|code|em)\b|@team/);
  expect(html).toContain("<td>src/a|b`[c](d)*e*.js</td>");
  expect(toCsv([["=1+2.js", 'a,"b"', -5]])).toBe(`\ufeff'=1+2.js,"a,""b""",-5\r\n`);
});

test.each<[string, Piece, Piece]>([
  [
    "development-build",
    module("node_modules/react/cjs/react.development.js", 9000),
    module("node_modules/react/cjs/react.development.js", 90),
  ],
  ["polyfills", module("node_modules/core-js/modules/es.map.js", 9000), module("node_modules/core-jsx/i.js", 9000)],
  ["whole-library", module("node_modules/lodash/lodash.js", 70_000), module("node_modules/lodash/debounce.js", 70_000)],
  [
    "inlined-data",
    ["src/logo.js", `a="data:image/png;base64,${"QUJD".repeat(3000)}";`],
    ["src/logo.js", `a="${"QUJD".repeat(3000)}";`],
  ],
  [
    "unminified-output",
    ["src/a.js", "function f() {\n    return compute(1);\n}\n".repeat(150)],
    ["src/a.js", `a=\`${"\n    some indented prose".repeat(300)}\`;`],
  ],
])("%s is found where it is true, and only there", async (code, guilty, innocent) => {
  expect([
    codesOf(await reportOf(chunk("app.js", guilty))),
    codesOf(await reportOf(chunk("app.js", innocent))),
  ]).toEqual([[code], []]);
});

test("a build of the same raw size says when it compresses differently", async () => {
  const buildOf = (text: string) => chunk("app.js", ["src/main.js", `say("${text}");`, "say(GREETING)"]);
  const varied = Array.from({ length: 1000 }, (_, index) => ((index * index * 7919) % 10_000).toString().padStart(4));
  const base = buildOf("a".repeat(4000));
  expect((await diffOf(base, buildOf(varied.join("")))).verdict).toMatch(/^Same raw size, but \+[\d.]+ k?B gzip/);
  expect((await diffOf(base, buildOf("b".repeat(4000)))).verdict).toMatch(/^No change in size\./);
});
