import fs from "node:fs";
import { expect, test } from "vitest";
import { buildImportGraph } from "@/lib/graph/build-graph";
import { ImportExplainer } from "@/lib/graph/why";
import { scratchFolder } from "@/scripts/sample-apps";
import { buildShop, buildWithWebpack, BUNDLERS, writeFiles } from "./support/bundlers";
import { chunk, codeOf, readerOf } from "./support/fixtures";
import { cli, cliJson } from "./support/server";

test.each(BUNDLERS)("%s: the diff names the import, and why gives its chain", async (bundler) => {
  const [base, head] = [await buildShop(bundler, "v1"), await buildShop(bundler, "v2")];
  const result = await cliJson(["diff", base, head]);
  expect(result.verdict).toMatch(
    /^Initial load \+\d[\d.]* kB gzip.* lodash \(\+[\d.]+ kB\) is new, imported by src\/ui\/search\.js\.$/,
  );
  expect(result.modules.filter((row: { status: string }) => row.status === "moved")).toMatchObject([
    { base: "src/util/price.js", head: "src/money/price.js" },
  ]);

  const why = await cliJson(["why", head, "recipes.js"]);
  expect(why).toMatchObject({
    origin: { vite: "bundle", esbuild: "metafile", webpack: "stats", rspack: "stats" }[bundler],
    chains: [["src/main.js", "src/pages/recipes.js"]],
    importers: [{ path: "src/main.js", isDynamic: true }],
    retained: { packages: ["marked"] },
  });
});

test("stats tell loaders, virtual modules and why optimising gave up", async () => {
  const root = writeFiles(scratchFolder("loaders"), {
    "src/main.js":
      'import "./typed.ts"; import "data:text/javascript,console.log(1)"; import legacy from "./legacy.cjs"; console.log(legacy);',
    "src/typed.ts": "console.log(2 as number); export {};",
    "src/legacy.cjs": "module.exports = Math.random();",
  });
  const build = await buildWithWebpack("rspack", root, {
    module: {
      rules: [{ test: /\.ts$/, loader: "builtin:swc-loader", options: { jsc: { parser: { syntax: "typescript" } } } }],
    },
  });
  expect((await cliJson(["why", build, "typed.ts"])).loaders).toEqual(["builtin:swc-loader"]);
  expect((await cliJson(["why", build, "legacy.cjs"])).bailouts.join()).toMatch(/not an ECMAScript module/);
  expect((await cliJson(["why", build, "data:text/javascript,console.log(1)"])).isVirtual).toBe(true);
  expect(await cli(["why", build, "typd"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("no package or module typd"),
  });

  fs.writeFileSync(`${root}/chunkscope.config.json`, '\ufeff{ "budgets": [{ "type": "total", "max": 1 }] }');
  expect(await cli(["analyze", build], { cwd: root })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/over its budget.*largest parts/),
  });
  expect(await cli(["analyze", build, "--fail-on", "duplicate-pakage"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("no finding code"),
  });
});

test("inference follows JSX, aliases, barrels that left no code, and the nearest copy", async () => {
  const sources = {
    "src/main.tsx":
      'import { Card } from "@/ui";\nimport type { T } from "./types";\n// import "./dead";\nconst x = require("legacy");\nexport default <p>it\'s {x}</p>;',
    "src/ui/index.ts": 'export * from "./parts";',
    "src/ui/parts/card.ts": 'import "shared"; import "only-card";',
    "src/dead.js": "",
    "node_modules/legacy/index.js": 'require("shared")',
    "node_modules/legacy/node_modules/shared/index.js": "",
    "node_modules/shared/dist/main.js": 'import "./util.js"',
    "node_modules/shared/dist/util.js": "",
    "node_modules/only-card/index.js": "",
  };
  const reader = await readerOf(
    chunk(
      "app.js",
      ...Object.entries(sources).map(([path, text]): [string, string, string] => [path, codeOf(10), text]),
    ),
  );
  const explainer = new ImportExplainer(reader.report, await buildImportGraph(reader));
  expect(explainer.why("shared").chains).toEqual([
    ["src/main.tsx", "node_modules/legacy/index.js", "node_modules/legacy/node_modules/shared/index.js"],
    ["src/main.tsx", "src/ui/index.ts", "src/ui/parts/card.ts", "node_modules/shared/dist/main.js"],
  ]);
  expect(explainer.why("card.ts").retained).toMatchObject({ bytes: 40, modules: 4 });
  for (const typo of ["legcy", "legacyy", "legaci", "lgeacy"])
    expect(() => explainer.why(typo)).toThrow("It has legacy.");
  expect(() => explainer.why("crad.ts")).toThrow("It has src/ui/parts/card.ts.");
  expect(() => explainer.why("lgcy")).toThrow(/module lgcy\.$/);
  expect(explainer.why("src/dead.js").importers).toEqual([]);
});

test("among whole modules too, a barrel without code retains what is reached only through it", async () => {
  const reader = await readerOf(
    chunk(
      "app.js",
      ["src/main.js", codeOf(10), 'import "./ui/index.js"; import "./both.js";'],
      ["src/ui/index.js", "", 'export * from "./card.js"; export * from "../both.js";'],
      ["src/ui/card.js", codeOf(20), ""],
      ["src/both.js", codeOf(40), ""],
    ),
  );
  const why = new ImportExplainer(reader.report, await buildImportGraph(reader)).why("src/ui/index.js");
  expect([why.size.bytes, why.retained.bytes]).toEqual([0, 20]);
});
