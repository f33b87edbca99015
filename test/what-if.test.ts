import fs from "node:fs";
import path from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { reportUnder } from "@/lib/graph/scenario-report";
import { Forecaster } from "@/lib/graph/what-if";
import { ImportExplainer } from "@/lib/graph/why";
import { sumOf } from "@/lib/util/collections";
import { BUNDLERS } from "./support/bundlers";
import { chunk, codeOf, filesOf } from "./support/fixtures";
import {
  analysisOf,
  type App,
  buildApp,
  errorOf,
  prose,
  reportOn,
  savedBetween,
  withoutStats,
} from "./support/rebuild";
import { cli, cliJson } from "./support/server";

const FEATURES = ["prices", "labels", "versions"];

/** Three features behind a barrel. Two use different halves of one module of a package, and one uses CommonJS. */
function appWith({ removed = "", deferred = "" } = {}): App {
  const eager = FEATURES.filter((name) => name !== removed && name !== deferred);
  return {
    "src/main.js": [
      `import { ${eager.join(", ")} } from "./features/index.js";`,
      ...eager.map((name) => `addEventListener("${name}", (event) => console.log(${name}(event.detail)));`),
      deferred &&
        `addEventListener("late", (event) => import("./features/${deferred}.js").then((m) => console.log(m.${deferred}(event.detail))));`,
    ].join("\n"),
    "src/features/index.js": eager.map((name) => `export * from "./${name}.js";`).join("\n"),
    "src/features/prices.js": `import { money, rates } from "kit";\nexport const prices = (key) => [money(key), rates(key)];`,
    "src/features/labels.js": `import { words } from "kit";\nexport const labels = (key) => [words(key), key];`,
    "src/features/versions.js": `import valid from "semver/functions/valid.js";\nexport const versions = (key) => [valid(key), key];`,
    "node_modules/kit/package.json": '{ "name": "kit", "type": "module", "sideEffects": false, "main": "index.js" }',
    "node_modules/kit/index.js": 'export * from "./text.js";\nexport * from "./rates.js";',
    "node_modules/kit/text.js": `const MONEY = [${prose(1, 6000)}];\nconst WORDS = [${prose(2, 9000)}];\nexport function money(key) { return MONEY[key]; }\nexport function words(key) { return WORDS[key]; }`,
    "node_modules/kit/rates.js": `const RATES = [${prose(3, 12_000)}];\nexport function rates(key) { return RATES[key]; }`,
  };
}

describe.each(BUNDLERS)("%s, with no stats", (bundler) => {
  let base: ReturnType<typeof analysisOf>;
  const analysed = () => (base ??= buildApp(bundler, appWith()).then(withoutStats).then(analysisOf));

  test.each([
    ["remove", "prices"],
    ["remove", "versions"],
    ["defer", "prices"],
  ] as const)("what-if --%s %s is what a rebuild gives", async (verb, name) => {
    const { report, graph } = await analysed();
    const rebuilt = await reportOn(
      await buildApp(bundler, appWith(verb === "remove" ? { removed: name } : { deferred: name })),
    );
    const { initial } = new Forecaster(report, graph).whatIf({ remove: [], defer: [], [verb]: [`${name}.js`] });
    const real = (metric: "bytes" | "gzip") => -savedBetween(report, rebuilt, metric);
    expect(real("bytes")).toBeLessThan(-5000);
    expect(errorOf(initial?.bytes.delta ?? NaN, real("bytes"))).toBeLessThan(verb === "remove" ? 0.03 : 0.06);
    expect(errorOf(initial?.gzip.delta ?? NaN, real("gzip"))).toBeLessThan(0.15);
  });

  test("why gives the line, and who uses each declaration", async () => {
    const { report, graph } = await analysed();
    const why = new ImportExplainer(report, graph).why("kit/rates.js");
    expect(why.chains.map((chain) => chain.filter((step) => !step.endsWith("index.js")))).toEqual([
      ["src/main.js", "src/features/prices.js", "node_modules/kit/rates.js"],
    ]);
    expect(why.lines[0]).toContainEqual({ line: 1, specifier: "kit", text: 'import { money, rates } from "kit"' });
    expect(why.declarations[0]).toMatchObject({ name: "RATES", line: 1, usedBy: ["node_modules/kit/rates.js"] });
    expect(why.caveats).toEqual([]);
  });
});

test.each([
  ["webpack", { optimization: { concatenateModules: false } }],
  [
    "rspack",
    { optimization: { concatenateModules: false, splitChunks: { chunks: "all", minSize: 0 }, runtimeChunk: true } },
  ],
  ["rspack", { optimization: { moduleIds: "named" } }],
] as const)("module tables are followed export by export: %s %j", async (bundler, config) => {
  const { report, graph } = await analysisOf(await withoutStats(await buildApp(bundler, appWith(), config)));
  const rebuilt = await reportOn(await buildApp(bundler, appWith({ removed: "prices" }), config));
  const { initial } = new Forecaster(report, graph).whatIf({ remove: ["prices.js"], defer: [] });
  expect(errorOf(initial?.bytes.delta ?? NaN, -savedBetween(report, rebuilt))).toBeLessThan(0.04);
});

test("it needs no source text, and follows imports between chunks for each entry", async () => {
  const app = {
    ...appWith(),
    "src/admin.js": 'import { labels } from "./features/labels.js";\nwindow.admin = labels;',
  };
  const options = { entryPoints: ["src/main.js", "src/admin.js"], sourcesContent: false, entryNames: "[name]" };
  const folder = await buildApp("esbuild", app, options);
  fs.rmSync(path.join(folder, "meta.json"));
  const outcome = await cliJson(["what-if", folder, "--remove", "prices.js"]);
  const [before, after] = [
    await reportOn(folder),
    await reportOn(await buildApp("esbuild", { ...app, ...appWith({ removed: "prices" }) }, options)),
  ];
  for (const name of ["main.js", "admin.js"]) {
    const [was, is] = [before, after].map(
      ({ entries }) => entries.filter((entry) => entry.initialFiles.includes(name))[0],
    );
    const predicted = outcome.entries.find((entry: { name: string }) => entry.name === was.name);
    expect(errorOf(predicted.bytes.delta, is.bytes - was.bytes), name).toBeLessThan(0.03);
  }
  expect((await cli(["what-if", folder, "--defer", "kit"])).stdout).toMatch(/Initial load .*−\d/);
  expect(await cli(["what-if", folder])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("--remove or --defer"),
  });
  expect(await cli(["what-if", folder, "--remove", "kti"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("no package or module kti"),
  });
});

test("Turbopack's table is followed by export, and through a loader", async () => {
  const push = "(globalThis.TURBOPACK||(globalThis.TURBOPACK=[])).push([void 0,";
  /** Each `§` is a mapping. */
  const mapped = (source: string, code: string) => code.split("§").map((piece): [string, string] => [source, piece]);
  const { report, graph } = await analysisOf(
    filesOf({
      ...chunk(
        "page.js",
        ...mapped(
          "app/page.js",
          `${push}1,a=>{var b=a.i(2);a.s(["default",0,§function(){return[b.small(),a.A(3)]}])},`,
        ),
        ...mapped("app/other.js", '5,a=>{a.s(["default",0,§function(){return a.i(2).large()}])},'),
        ...mapped(
          "node_modules/kit/i.js",
          `2,a=>{§function b(){return 1}§function c(){return ${prose(1, 2000)}}a.s(["small",()=>b,"large",0,c])},` +
            '3,a=>{a.v(b=>Promise.all(["late.js"].map(b=>a.l(b))).then(()=>b(4)))}]);',
        ),
      ),
      ...chunk(
        "late.js",
        ...mapped("app/late.js", `${push}4,a=>{a.s(["default",0,§function(){return ${prose(2, 900)}}])}]);`),
      ),
    }),
  );
  const explainer = new ImportExplainer(report, graph);
  expect(explainer.why("app/late.js").importers).toEqual([{ path: "app/page.js", isDynamic: true }]);
  expect(explainer.why("kit").importers.map(({ path }) => path)).toEqual(["app/page.js", "app/other.js"]);
  expect(explainer.why("app/other.js").retained.bytes).toBeGreaterThan(2000);
  expect(explainer.why("app/page.js").retained.bytes).toBeLessThan(1300);
});

test("code that cannot be parsed is counted by module, and the answer says so", async () => {
  const { report, graph } = await analysisOf(
    filesOf(chunk("app.js", ["src/main.js", "let let=;", 'import "./a.js";'], ["src/a.js", codeOf(500), ""])),
  );
  const outcome = new Forecaster(report, graph).whatIf({ remove: ["src/a.js"], defer: [] });
  expect(outcome.totals.bytes.delta).toBe(-500);
  expect(outcome.caveats).toEqual([expect.stringMatching(/^app\.js cannot be parsed/)]);
});

test("for any scenario, units add up, removing more never saves less, and the drawn report agrees", async () => {
  const { report, graph } = await analysisOf(await buildApp("esbuild", appWith({ deferred: "labels" })));
  expect(Math.round(sumOf(graph.units, ({ bytes }) => bytes))).toBe(report.totals.bytes);
  const forecaster = new Forecaster(report, graph);
  const names = fc.subarray(graph.modules);
  fc.assert(
    fc.property(names, names, names, (some, more, defer) => {
      const fewer = forecaster.whatIf({ remove: some, defer });
      const all = forecaster.whatIf({ remove: [...some, ...more], defer });
      expect(all.totals.bytes.head).toBeLessThanOrEqual(fewer.totals.bytes.head);
      expect(all.initial?.bytes.head ?? NaN).toBeLessThanOrEqual(fewer.initial?.bytes.head ?? NaN);
      expect(Math.abs(reportUnder(report, fewer).totals.bytes - fewer.totals.bytes.head)).toBeLessThan(1000);
    }),
    { numRuns: 30 },
  );
});

test("any script is cut into units that add up, or is counted by module", async () => {
  const piece = fc.constantFrom(
    ...["var a=1,b=a;", "a=b,f(a);", "function f(x=a){var a}", "(()=>{", "})();", "for(var c=1;;)break;", '"é😀";'],
    ...[
      'import{d}from"./app.js";',
      "export{a};",
      "export default class{static{b}}",
      'import("./app.js");',
      "g({a:()=>a});",
    ],
    ...["(self.w=self.w||[]).push([[1],{1(e,t,n){n.d(t,{a:()=>r});var r=n(1).a,s=n(e)}}]);"],
  );
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(fc.constantFrom("a.js", "b.js"), piece), { minLength: 1, maxLength: 8 }),
      async (pieces) => {
        const { report, graph } = await analysisOf(filesOf(chunk("app.js", ...pieces)));
        for (const metric of ["bytes", "gzip"] as const)
          expect(sumOf(graph.units, (unit) => unit[metric])).toBeCloseTo(report.totals[metric], 0);
        expect(new Forecaster(report, graph).whatIf({ remove: [], defer: [] }).totals.bytes.delta).toBe(0);
        // Only the parser may refuse it.
        expect(graph.gaps.filter(({ message }) => !message.includes("cannot be parsed at"))).toEqual([]);
      },
    ),
    { numRuns: 150 },
  );
});

test("a script that was saved as UTF-16 gives the same share", async () => {
  const folder = await buildApp("esbuild", appWith(), { entryNames: "[name]" });
  const shareOf = async () => {
    const { report, graph } = await analysisOf(folder);
    return new ImportExplainer(report, graph).why("prices.js").retained.bytes / report.totals.bytes;
  };
  const clean = await shareOf();
  const script = path.join(folder, "main.js");
  fs.writeFileSync(script, `\ufeff${fs.readFileSync(script, "utf8")}`, "utf16le");
  expect(await shareOf()).toBeCloseTo(clean, 2);
});
