import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { checkPolicy } from "@/lib/diff/check-policy";
import { diff } from "@/lib/diff/diff";
import { summaryMarkdown } from "@/lib/diff/markdown";
import { type Budget, policySchema } from "@/lib/diff/policy";
import type { Report } from "@/lib/report/types";
import { writeFiles } from "./support/bundlers";
import { chunk, contentsOf, reportOf } from "./support/fixtures";
import { lazyApp, withEsbuild, withRollup, withVite, withWebpack } from "./support/lazy-app";
import { siteOf } from "./support/two-targets";

type Build = (root: string) => Promise<string>;
const VENDOR = { "src/vendor.js": 'export { show } from "kit";' };

/** Both builds are made in one folder, as some names are made from its path. */
async function editHelp(build: Build) {
  const root = lazyApp("8 to 18", VENDOR);
  const base = await reportOf(await contentsOf(await build(root)));
  fs.rmSync(`${root}/dist`, { recursive: true });
  writeFiles(root, { "src/pages/help.js": fs.readFileSync(`${root}/src/pages/help.js`, "utf8").replace("18", "17") });
  return diff(base, await reportOf(await contentsOf(await build(root))));
}

const CURES: [name: string, plain: Build, advice: string, cured: Build][] = [
  ...(["webpack", "rspack"] as const).map((bundler): (typeof CURES)[number] => [
    bundler,
    (root) => withWebpack(bundler, root, { splitChunks: false }),
    'optimization.runtimeChunk to "single"',
    (root) => withWebpack(bundler, root, { splitChunks: false, runtimeChunk: "single" }),
  ]),
  ["Vite's import map", withVite, "build.chunkImportMap", (root) => withVite(root, { chunkImportMap: true })],
  [
    "Vite's groups",
    withVite,
    "output.codeSplitting.groups",
    (root) =>
      withVite(root, {
        rolldownOptions: { output: { codeSplitting: { groups: [{ name: "vendor", test: /node_modules/ }] } } },
      }),
  ],
  ["esbuild", withEsbuild, "Add an entry point", (root) => withEsbuild(root, ["src/main.js", "src/vendor.js"])],
  [
    "Rollup",
    withRollup,
    "Give packages a chunk of their own",
    (root) => withRollup(root, { manualChunks: (id) => (id.includes("node_modules") ? "vendor" : null) }),
  ],
];

test.each(CURES)("%s: an edit to a lazy page is the one cause, and the cure works", async (_, plain, advice, cured) => {
  const { updateCost: before, verdict } = await editHelp(plain);
  expect(before.causes).toMatchObject([{ name: "src/pages/help.js", change: "edited", bytes: before.bytes }]);
  expect(before.renamedOnly).toHaveLength(before.files - 1);
  expect(before.cascade.bytes).toBeGreaterThan(60_000);
  expect(before.cure).toContain(advice);
  expect(verdict).toMatch(/^No change in size\. A returning user downloads .* because src\/pages\/help\.js was edited/);

  const { updateCost: after } = await editHelp(cured);
  expect(after.bytes).toBeLessThan(before.bytes / 10);
  expect(after.causes.filter(({ kind }) => kind !== "file")).toMatchObject([{ name: "src/pages/help.js" }]);
  expect(after.cure).toBeNull();
});

describe("with builds made by hand", () => {
  const appOf = (hash: string, page: string, stamp = "1111", source = "start()") => ({
    ...chunk(`main.${hash}00.js`, ["src/main.js", `start(${stamp},{7:"${hash}11"});`, source]),
    ...chunk(`7.${hash}11.js`, ["src/page.js", page]),
  });
  const check = (budget: Budget, report: Report, base?: Report) =>
    checkPolicy({ budgets: [budget] }, { report, diff: base ? diff(base, report) : null, explainer: null });

  test("a constant that changed beside a hash is not taken for a hash", async () => {
    const base = await reportOf(appOf("aaaaaa", "a(1);"));
    const { updateCost } = diff(base, await reportOf(appOf("bbbbbb", "a(2);", "2222")));
    expect(updateCost).toMatchObject({ renamedOnly: [], sameSources: ["main.bbbbbb00.js"] });
    const edited = diff(base, await reportOf(appOf("bbbbbb", "a(2);", "2222", "begin()"))).updateCost;
    expect(edited.causes.map(({ name }) => name).sort()).toEqual(["src/main.js", "src/page.js"]);
  });

  test("a cascade is followed through a hash that happens to read as a word", async () => {
    const siteOf = (entry: string, page: string, code: string) =>
      reportOf({
        "index.html": `<script src="/${entry}.js"></script>`,
        ...chunk(`${entry}.js`, ["src/main.js", `load("./${page}.js","./7o7UWxVb.js","./L_55_x-u.js");`, "start()"]),
        ...chunk(`${page}.js`, ["src/page.js", code]),
        ...chunk("7o7UWxVb.js", ["src/a.js", "a();"]),
        ...chunk("L_55_x-u.js", ["src/b.js", "b();"]),
      });
    const { updateCost } = diff(
      await siteOf("B1x9Qk2a", "Cz7Lm3pW", "p(1);"),
      await siteOf("Bufdogof", "D8x2Qk3b", "p(2);"),
    );
    expect(updateCost.causes).toMatchObject([{ name: "src/page.js", bytes: updateCost.bytes }]);
  });

  test("without maps, the cause is the file", async () => {
    const bare = (hash: string, page: string) =>
      reportOf({ [`main.${hash}00.js`]: `load("${hash}11")`, [`page.${hash}11.js`]: page });
    expect(diff(await bare("aaaaaa", "a(1)"), await bare("bbbbbb", "a(2)")).updateCost).toMatchObject({
      causes: [{ name: "page.bbbbbb11.js", kind: "file", change: "changed" }],
      renamedOnly: ["main.bbbbbb00.js"],
    });
  });

  test("an update budget names the edit, and says when it has no baseline", async () => {
    const [base, head] = [await reportOf(appOf("aaaaaa", "a(1);")), await reportOf(appOf("bbbbbb", "a(2);"))];
    expect(check({ type: "update", max: 100 }, head, base).breaches[0].message).toMatch(
      /^The update for a returning user is .* src\/page\.js was edited\. 1 file differs only/,
    );
    expect(check({ type: "update", max: "1 kB" }, head, base)).toMatchObject({ breaches: [], unchecked: [] });
    expect(check({ type: "update", max: 100 }, head).unchecked).toEqual([
      "The update budget needs a baseline to update from.",
    ]);
    expect(policySchema.safeParse({ budgets: [{ type: "update", maxGrowth: "1%" }] }).success).toBe(false);
  });

  test("a server has no update cost to show or to budget", async () => {
    const base = await reportOf(siteOf(), { target: "server" });
    const report = await reportOf(siteOf({ server: 9000 }), { target: "server" });
    const result = diff(base, report);
    expect(result.updateCost).toMatchObject({ isDownloaded: false, causes: [] });
    expect(summaryMarkdown({ title: "Size", report, diff: result, breaches: [], unchecked: [] })).not.toContain(
      "returning",
    );
    expect(check({ type: "update", target: "server", max: 1 }, report, base)).toMatchObject({
      breaches: [],
      unchecked: [expect.stringContaining("nobody downloads")],
    });
  });
});
