import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { checkPolicy } from "@/lib/diff/check-policy";
import type { Budget } from "@/lib/diff/policy";
import { analyze, diff } from "@/lib/exports";
import * as plugin from "@/lib/exports/plugin";
import { buildImportGraph } from "@/lib/graph/build-graph";
import { ImportExplainer } from "@/lib/graph/why";
import { ownCodeOf } from "@/lib/report/breakdown";
import { buildTree } from "@/lib/report/tree";
import { GROUPINGS } from "@/lib/report/tree-steps";
import type { Report } from "@/lib/report/types";
import { scratchFolder } from "@/scripts/sample-apps";
import { buildWithEsbuild, buildWithWebpack, writeFiles } from "./support/bundlers";
import { chunk, codeOf, contentsOf, readerOf, reportOf } from "./support/fixtures";

const namesOf = (report: Report) =>
  (report.workspaces ?? []).map(({ name, root, nameFrom }) => `${name} in ${root} from ${nameFrom}`).sort();

/** Returns the app's folder. One package's name cannot be told from its folder's. */
function checkOutMonorepo() {
  const root = writeFiles(scratchFolder("monorepo"), {
    "package.json": '{"name":"acme"}',
    "apps/web/package.json": '{"name":"web"}',
    "apps/web/src/main.js": `import { button } from "@acme/ui"; import { day } from '@acme/dates'; button(day());`,
    "packages/ui/package.json": '{"name":"@acme/ui","main":"src/index.js"}',
    "packages/ui/src/index.js": "export function button(text) { document.body.append(text, location.href); }",
    "packages/format/package.json": '{"name":"@acme/dates","main":"src/index.js"}',
    "packages/format/src/index.js": "export function day() { return new Date().toDateString(); }",
  });
  fs.mkdirSync(path.join(root, "node_modules/@acme"), { recursive: true });
  fs.symlinkSync("../../packages/ui", path.join(root, "node_modules/@acme/ui"));
  fs.symlinkSync("../../packages/format", path.join(root, "node_modules/@acme/dates"));
  return path.join(root, "apps/web");
}

test.each(["esbuild", "rspack"] as const)("%s: workspaces are inferred, and say from what", async (bundler) => {
  const app = checkOutMonorepo();
  const output = await (bundler === "esbuild"
    ? buildWithEsbuild(app)
    : buildWithWebpack(bundler, app, { optimization: { minimize: false } }));
  const reader = await readerOf(await contentsOf(output));
  expect(namesOf(reader.report)).toEqual([
    "@acme/ui in packages/ui from imports",
    "packages/format in packages/format from folder",
  ]);
  expect(reader.report.packages).toEqual([]);
  expect(ownCodeOf(reader.report).map((module) => module.path)).toEqual(["src/main.js"]);

  const explainer = new ImportExplainer(reader.report, await buildImportGraph(reader));
  for (const query of ["@acme/ui", "packages/ui"]) {
    expect(explainer.why(query)).toMatchObject({
      target: "@acme/ui",
      kind: "workspace",
      chains: [["src/main.js", "packages/ui/src/index.js"]],
      size: { bytes: reader.report.workspaces?.find(({ name }) => name === "@acme/ui")?.bytes },
    });
  }
});

test("the plugin records their real names", async () => {
  expect(namesOf(await analyze(await buildWithEsbuild(checkOutMonorepo(), { plugins: [plugin.esbuild()] })))).toEqual([
    "@acme/dates in packages/format from package.json",
    "@acme/ui in packages/ui from package.json",
  ]);
});

const buildOf = (sources: Record<string, string>) =>
  chunk(
    "app.js",
    ...Object.entries(sources).map(([name, text]): [string, string, string] => [name, codeOf(100 + text.length), text]),
  );

test.each<[string, Record<string, string>, string[]]>([
  [
    "paths from the repository's root",
    {
      "turbopack:///[project]/apps/web/app/page.js": 'import "@acme/shared-ui/button"',
      "turbopack:///[project]/libs/shared/ui/src/lib/button.js": "",
      "turbopack:///[project]/packages/log/index.js": "",
    },
    ["@acme/shared-ui in libs/shared/ui from imports", "packages/log in packages/log from folder"],
  ],
  [
    "a sibling of the app",
    { "../src/a.js": 'require("acme-core")', "../../core/index.js": "" },
    ["acme-core in core from imports"],
  ],
  [
    "two names that fit",
    { "../src/a.js": 'import "@a/ui"; import "@b/ui"', "../../packages/ui/i.js": "" },
    ["packages/ui in packages/ui from folder"],
  ],
  [
    "aliases and plain folders",
    {
      "../pages/a.js": 'import "components/b"; import "@app/utils"',
      "../components/b.js": "",
      "../src/utils/c.js": "",
      "../libs/vendor/d.js": "",
    },
    [],
  ],
  ["generated files that lie nearer", { "../generated/root.js": "", "../../src/lib/a.js": 'import "src/lib"' }, []],
])("%s", async (_, sources, names) => {
  expect(namesOf(await reportOf(buildOf(sources)))).toEqual(names);
});

describe("a build with a workspace and a runtime", async () => {
  const release = (button: string, menu: string) =>
    reportOf(
      buildOf({
        "webpack://web/./src/a.js": 'import "@acme/ui"',
        "webpack://web/../../packages/ui/src/button.js": button,
        "webpack://web/../../packages/ui/src/menu.js": menu,
        "webpack://web/webpack/runtime/global": "",
        "webpack://web/webpack/bootstrap": "",
      }),
    );
  const [base, head] = [await release("", ""), await release("b".repeat(300), "m".repeat(200))];

  test("each is a group in the tree", () => {
    for (const grouping of GROUPINGS) {
      const nodes = [...buildTree(head, head.files, grouping).byId.values()];
      expect(nodes.find((node) => node.kind === "package" && node.owner === "@acme/ui")?.bytes).toBe(700);
    }
    const { byId } = buildTree(head, head.files, "package");
    expect(["(own code)", "(bundler runtime)"].map((id) => byId.get(id)?.bytes)).toEqual([117, 200]);
  });

  test("a diff blames the workspace, or its one edited file", async () => {
    expect(diff(base, head)).toMatchObject({
      causes: [{ name: "@acme/ui", kind: "workspace", change: "grew" }],
      workspaces: [{ name: "@acme/ui", status: "changed", bytes: { delta: 500 } }],
      runtime: { status: "unchanged", bytes: { head: 200 } },
    });
    expect(diff(base, await release("b".repeat(300), "")).causes).toMatchObject([
      { name: "packages/ui/src/button.js", kind: "module" },
    ]);
  });

  test.each<[Budget, string[]]>([
    [{ type: "workspace", match: "@acme/*", max: 600 }, ["@acme/ui is 700 B, 100 B over its budget of 600 B."]],
    [{ type: "workspace", maxGrowth: 400 }, ["@acme/ui grew by 500 B, more than the 400 B allowed."]],
    [{ type: "package", match: "@acme/ui", max: 699 }, ["@acme/ui is 700 B, 1 B over its budget of 699 B."]],
    [{ type: "package", max: 1 }, []],
    [{ type: "runtime", max: 150 }, ["The bundler's runtime is 200 B, 50 B over its budget of 150 B."]],
  ])("the budget %j", (budget, messages) => {
    const build = { report: head, diff: diff(base, head), explainer: null };
    const { breaches } = checkPolicy({ budgets: [{ ...budget, metric: "bytes" }] }, build);
    expect(breaches.map(({ message }) => message)).toEqual(messages);
  });
});
