import { createHash } from "node:crypto";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { chunk, codeOf, type Contents, readerOf, reportOf } from "@/test/support/fixtures";
import { buildImportGraph } from "../graph/build-graph";
import { ImportExplainer } from "../graph/why";
import { withoutHashes } from "../report/hashed-names";
import { buildChangeTree } from "./change-tree";
import { checkPolicy } from "./check-policy";
import { diff } from "./diff";
import { summaryMarkdown } from "./markdown";

type Piece = [source: string, code: string, original?: string];
const diffOf = async (base: Contents, head: Contents) => diff(await reportOf(base), await reportOf(head));
const noise = (seed: string, length: number) =>
  createHash("shake256", { outputLength: length }).update(seed).digest("base64url").slice(0, length);
const text = (seed: string, length: number) => `a="${noise(seed, length)}";`;
const pairsOf = async (base: Contents, head: Contents) =>
  (await diffOf({ "a.js": "a;", ...base }, { "a.js": "a;", ...head })).files
    .filter(({ status }) => status === "changed")
    .map((row) => `${row.base} ${row.head}`);

describe("gzip shares that move", () => {
  // Two modules hold the same text, and whichever comes first pays for it.
  const shared = text("shared", 4000);

  test("an unchanged source is not blamed, and the edited one has the figure of its edit", async () => {
    const alpha = shared + codeOf(60);
    const { causes, verdict } = await diffOf(
      chunk("app.js", ["src/alpha.js", shared, alpha], ["src/beta.js", shared + codeOf(300)]),
      chunk("app.js", ["src/beta.js", shared], ["src/alpha.js", shared + codeOf(60), alpha]),
    );
    expect(causes).toMatchObject([{ name: "src/beta.js", event: "shrank", isGzipEstimated: true }]);
    expect(causes[0].gzip.delta).toBeLessThan(0);
    expect(causes[0].gzip.delta).toBeGreaterThan(-300);
    expect(verdict).not.toContain("alpha");
  });

  test("an edit that is shorter but compresses worse keeps its real figure", async () => {
    const { causes, totals } = await diffOf(
      chunk("app.js", ["src/data.js", codeOf(5000)]),
      chunk("app.js", ["src/data.js", shared]),
    );
    expect(causes).toMatchObject([{ change: "changed", event: "changed, and compresses worse" }]);
    expect(causes[0].gzip.delta / totals.gzip.delta).toBeCloseTo(1, 1);
  });

  test("no verb contradicts any of its figures", async () => {
    const piece = fc.tuple(
      fc.constantFrom("src/a.js", "src/b.js", "node_modules/x/i.js", "node_modules/x/j.js"),
      fc.oneof(
        fc.constantFrom(shared, text("other", 900)),
        fc.integer({ min: 50, max: 6000 }).map((length) => codeOf(length)),
      ),
      fc.constantFrom(shared + codeOf(6000), codeOf(6000) + shared + text("other", 900)),
    );
    const pieces = fc.array(piece, { minLength: 1, maxLength: 3 });
    const build = fc.tuple(pieces, pieces).map(([first, later]) => ({
      "index.html": '<script src="app.js"></script>',
      ...chunk("app.js", ...first),
      ...chunk("lazy.js", ...later),
    }));
    await fc.assert(
      fc.asyncProperty(build, build, async (base, head) => {
        const { causes, verdict } = await diffOf(base, head);
        for (const { event, bytes, gzip, initial } of causes) {
          const figures = [bytes.delta, gzip.delta, initial.bytes, initial.gzip];
          if (/grew|is new/.test(event)) expect(Math.min(...figures)).toBeGreaterThanOrEqual(0);
          if (/shrank|is gone/.test(event)) expect(Math.max(...figures)).toBeLessThanOrEqual(0);
        }
        expect(verdict).not.toMatch(/−[^)]*\) grew|\+[^)]*\) shrank/);
      }),
      { numRuns: 60 },
    );
  });
});

describe("a map on one side only", () => {
  const [own, library]: Piece[] = [
    ["src/a.js", text("a", 2000)],
    ["node_modules/x/i.js", text("x", 3000)],
  ];
  const bare = (path: string, ...pieces: Piece[]) => ({ [path]: chunk(path, ...pieces)[path] });

  test.each([
    ["app.js", "app.js"],
    ["app-B1x9Qk2a.js", "app-Cz7Lm3pW.js"],
    ["B1x9Qk2a.js", "Cz7Lm3pW.js"],
  ])("%s and %s are compared as files, either way round", async (before, after) => {
    const [mapped, unmapped] = [chunk(before, own, library), bare(after, own, library, ["src/b.js", text("b", 500)])];
    expect((await diffOf(mapped, unmapped)).causes).toMatchObject([
      { name: after, kind: "asset", change: "grew", mapOnlyIn: "base", bytes: { delta: 505 } },
    ]);
    expect((await diffOf(unmapped, mapped)).verdict).toMatch(/shrank \(compared as a file: only the head has its map/);
  });

  test("modules are not gone for being in a file without a map that has no counterpart", async () => {
    const { causes } = await diffOf(chunk("old.js", own, library), bare("new.js", own, library));
    expect(causes.map(({ name }) => name).sort()).toEqual(["new.js", "old.js"]);
  });

  test("a package that only came into view has not grown", async () => {
    const [base, report] = [
      await reportOf(bare("app.js", own, library)),
      await reportOf(chunk("app.js", own, library)),
    ];
    const result = diff(base, report);
    expect(result.causes).toEqual([]);
    expect(buildChangeTree(result, "gzip").root.churn).toBe(0);
    const budgets = [{ type: "package", maxGrowth: 10 } as const];
    expect(checkPolicy({ budgets }, { report, diff: result, explainer: null })).toEqual({
      breaches: [],
      unchecked: [expect.stringContaining("a map in one build only")],
    });
  });
});

describe("hashed names", () => {
  test.each([
    ["assets/Dashboard.B1x9Qk2a.js", "assets/Dashboard.Cz7Lm3pW.js"],
    ["assets/Settings-D-4_k7sG.js", "assets/Settings-Bcdefoxy.js"],
    ["assets/2.Dgu6EidX.css", "assets/2.B7xQa1Zk.css"],
    ["css/431.8d1f03ab.chunk.css", "css/431.0c9e77f2.chunk.css"],
    ["main-QWERTYUI.js", "main-5ZJ2KD7A.js"],
    ["data-20240101-B1x9Qk2a.js", "data-20240101-Cz7Lm3pW.js"],
    ["bundle.3fa1c.js", "bundle.b07e2.js"],
    ["_astro/hero.B1x9Qk2a_Z1fGh7k.webp", "_astro/hero.Cz7Lm3pW_2aQx9.webp"],
    ["static/xK3-b9Q_zP0aLm7Rt2VwE/_buildManifest.js", "static/Hq81_dT5yNc4Ze-0JbU6s/_buildManifest.js"],
    ["css/5f0c1d2e3a4b5c6d.css", "css/9e8d7c6b5a4f3e2d.css"],
  ])("%s pairs with %s", async (before, after) => {
    expect(await pairsOf({ [before]: codeOf(400) }, { [after]: codeOf(420) })).toEqual([`${before} ${after}`]);
  });

  test.each([
    ["Dashboard.B1x9Qk2a.js", "Analytics.Cz7Lm3pW.js"],
    ["Dashboard-B1x9Qk2a.js", "Analytics-Cz7Lm3pW.js"],
    ["Settings.js", "Overview.js"],
    ["PDFViewer.js", "OrderHistory.js"],
    ["user-Settings.js", "user-Overview.js"],
    ["AccountSettings.html", "ProductDetails.html"],
    ["2.Dgu6EidX.css", "3.B7xQa1Zk.css"],
    ["5f0c1d2e3a4b5c6d.png", "9e8d7c6b5a4f3e2d.png"],
  ])("%s does not pair with %s", async (before, after) => {
    expect(await pairsOf({ [before]: codeOf(400) }, { [after]: codeOf(420) })).toEqual([]);
  });

  test("namesakes pair by size", async () => {
    expect(
      await pairsOf(
        { "index-A1x9Qk2a.js": codeOf(100), "index-B1x9Qk2a.js": codeOf(900) },
        { "index-Az7Lm3pW.js": codeOf(950), "index-Bz7Lm3pW.js": codeOf(110) },
      ),
    ).toEqual(["index-B1x9Qk2a.js index-Az7Lm3pW.js", "index-A1x9Qk2a.js index-Bz7Lm3pW.js"]);
  });

  test("few real hashes pass for words", () => {
    const names = Array.from({ length: 2000 }, (_, seed) => `Dashboard-${noise(String(seed), 8)}.js`);
    expect(names.filter((name) => withoutHashes(name) !== "Dashboard-#.js").length).toBeLessThan(names.length / 30);
  });
});

test("no path can make a diff fail", async () => {
  const fragments = ["/", "\\", "./", "../", "node_modules/", "packages/", "src/", "@s", "x", "a.js", " ", "\n", "\0"];
  const oddities = ["%", "%5C", "?", "!", "|", ":", "\ud800", "__proto__", "webpack://", "data:text/javascript,", "*"];
  const name = fc
    .array(fc.oneof(fc.constantFrom(...fragments), fc.constantFrom(...fragments, ...oddities), fc.string()), {
      minLength: 1,
      maxLength: 6,
    })
    .map((parts) => parts.join(""))
    .filter((source) => source !== "__proto__");
  const build = fc
    .array(fc.tuple(name, fc.integer({ min: 50, max: 300 })), { minLength: 1, maxLength: 4 })
    .map((modules) => chunk("app.js", ...modules.map(([source, length]): Piece => [source, codeOf(length)])));
  await fc.assert(
    fc.asyncProperty(build, build, async (base, head) => {
      const reader = await readerOf(head);
      const { report } = reader;
      const graph = await buildImportGraph(reader);
      const result = diff(await reportOf(base), report, graph);
      const budgets = (["total", "package", "workspace", "runtime"] as const).map((type) => ({ type, max: 0 }));
      const checked = checkPolicy({ budgets }, { report, diff: result, explainer: new ImportExplainer(report, graph) });
      const links = { build: "http://localhost/b", compare: "http://localhost/c?a=1" };
      expect(summaryMarkdown({ title: "Size", report, diff: result, links, ...checked })).toContain("Failed checks");
      expect(buildChangeTree(result, "bytes").root.area).toBeGreaterThanOrEqual(0);
    }),
    { numRuns: 200 },
  );
});
