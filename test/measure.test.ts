import fs from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { chromium } from "playwright-core";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { checkPolicy } from "@/lib/diff/check-policy";
import { diff } from "@/lib/diff/diff";
import type { Policy } from "@/lib/diff/policy";
import { findBrowser } from "@/lib/node/find-browser";
import type { Entry, Report, ReportModule } from "@/lib/report/types";
import { scratchFolder } from "@/scripts/sample-apps";
import { buildWithWebpack, writeFiles } from "./support/bundlers";
import { codesOf, expectExactSums, modulesOf } from "./support/fixtures";
import { cli, cliJson } from "./support/server";
import { buildShop, busy, serveSite, SHOP_SOURCES, shopPage } from "./support/site";

type Site = Awaited<ReturnType<typeof serveSite>>;
const PATIENT = ["--timeout", "90", "--wait", "0"];
const newFolder = () => path.join(scratchFolder("measured"), "out");
const moduleAt = (report: Report, name: string) => modulesOf(report).find((each) => each.path === name) as ReportModule;
const filesIn = (folder: string) =>
  fs
    .readdirSync(folder, { recursive: true, encoding: "utf8" })
    .map((name) => path.join(folder, name))
    .filter((file) => fs.statSync(file).isFile());

let build: string;
beforeAll(async () => void (build = await buildShop()));

describe("a site with public maps, a third party and a page that fails", () => {
  const out = newFolder();
  // With a byte-order mark and a byte that is no UTF-8, which a browser's decoding would lose.
  const tag = Buffer.concat([
    Buffer.from(`\ufefffunction track() ${busy(100)} track(); function idle() { return "${"x".repeat(2000)}"; } //`),
    Buffer.from([0xe9]),
    Buffer.from("\n//# sourceMappingURL=main.js.map"),
  ]);
  let site: Site, other: Site, run: Awaited<ReturnType<typeof cli>>, report: Report;
  beforeAll(async () => {
    other = await serveSite(null, (name) => (name === "/main.js" ? { body: tag } : undefined));
    const more = `<script src="${other.origin}/main.js?visitor=secret-id"></script><link rel="prefetch" href="/next.js"><script src="/gone.js"></script><script>new Worker("/worker.js")</script>`;
    const pages = {
      "/": shopPage(more),
      "/plain": "<p>Plain",
      "/next.js": "next()",
      "/worker.js": "importScripts('/part.js')",
      "/part.js": "self.part = 1",
    } as Record<string, string>;
    site = await serveSite(build, (name) => (pages[name] ? { body: pages[name] } : undefined));
    run = await cli([
      "measure",
      ...["/", "/missing", "/plain"].map((page) => site.origin + page),
      "--out",
      out,
      ...PATIENT,
    ]);
    report = await cliJson(["analyze", out]);
  });
  afterAll(() => [site, other].forEach((each) => each.stop()));
  const home = () => report.entries.find(({ name }) => name === "/") as Entry;
  const tagPath = () => `_origins/${other.host.replace(":", "_")}/main.js`;

  test("each page is an entry, which costs what the servers sent", () => {
    const own = ["main.css", "main.js", "part.js", "worker.js"];
    expect(report.entries.map(({ name }) => name)).toEqual(["/", "/plain"]);
    expect(home().initialFiles.toSorted()).toEqual([tagPath(), ...own]);
    expect(home().asyncFiles).toEqual(["next.js"]);
    expect(fs.readFileSync(path.join(out, "next.js"), "utf8")).toBe("next()");
    expect(home().transferred).toBe(
      own.reduce((sum, name) => sum + Number(site.sent.get(`/${name}`)), Number(other.sent.get("/main.js"))),
    );
    expect(home().visit?.requests.find(({ file }) => file === "main.js")).toMatchObject({
      encoding: "gzip",
      initiator: `${site.origin}/`,
    });
    expectExactSums(report);
  });

  test("what failed is named", () => {
    expect(run.status).toBe(1);
    expect(run.stderr).toContain("/missing could not be measured: the server answered with status 404");
    expect(run.stderr).toContain("/gone.js (");
    expect(codesOf(report)).toContain("page-not-measured");
  });

  test("a third party is kept byte for byte, grouped by its host, and not asked for maps", () => {
    expect(fs.readFileSync(path.join(out, tagPath())).equals(tag)).toBe(true);
    expect(report.packages.find(({ name }) => name === other.host)?.bytes).toBe(tag.length);
    expect(moduleAt(report, tagPath()).unusedBytes).toBeGreaterThan(2000);
    expect(other.seen.map((request) => request.path)).toEqual(["/main.js"]);
    expect(report.findings.filter(({ file }) => file === tagPath()).map(({ code }) => code)).not.toContain(
      "map-missing",
    );
    expect(filesIn(out).filter((file) => fs.readFileSync(file, "latin1").includes("secret-id"))).toEqual([]);
  });

  test("public maps are used and reported", () => {
    expect(run.stdout).toContain("gives 2 source maps to anyone");
    expect(codesOf(report)).toContain("public-source-maps");
    expect(moduleAt(report, "src/refund.js").unusedBytes).toBeGreaterThan(800);
    expect(moduleAt(report, "src/prices.js").unusedBytes).toBe(0);
    expect(moduleAt(report, "src/main.css").unusedBytes).toBeGreaterThan(480);
  });

  test("the planted loop heads the CPU table under its original name", async () => {
    expect(fs.readFileSync(path.join(out, "main.js"), "utf8")).not.toContain("priceBasket");
    const { functions, modules, packages, warnings } = await cliJson(["cpu", out, "--page", "/"]);
    expect(functions[0]).toMatchObject({ name: "priceBasket", module: "src/prices.js", line: 2 });
    expect(functions).toContainEqual(expect.objectContaining({ name: "layOutShelf", package: "shelves" }));
    expect(functions).toContainEqual(expect.objectContaining({ name: "track", package: other.host }));
    expect([modules[0].path, packages[0].name, warnings]).toEqual(["src/prices.js", "(own code)", []]);
  });

  test("Savings knows what never ran", async () => {
    expect((await cliJson(["analyze", out, "--savings"])).savings).toContainEqual(
      expect.objectContaining({ kind: "never-ran" }),
    );
  });

  test("transferred and unused bytes can be budgeted", async () => {
    const check = (budgets: Policy["budgets"], head = report, base?: Report) =>
      checkPolicy({ budgets }, { report: head, diff: base ? diff(base, head) : null, explainer: null });
    const { transferred = 0, unusedBytes = 0 } = home();
    for (const [metric, size] of [
      ["transferred", transferred],
      ["unused", unusedBytes],
    ] as const) {
      expect(check([{ type: "entry", metric, max: size }])).toEqual({ breaches: [], unchecked: [] });
      expect(check([{ type: "entry", metric, max: size - 1 }]).breaches).toMatchObject([{ size }]);
    }
    expect(check([{ type: "package", match: other.host, metric: "transferred", max: 10 }]).breaches).toHaveLength(1);
    const lighter = { ...report, entries: [{ ...home(), transferred: transferred - 100 }] };
    expect(check([{ type: "entry", metric: "transferred", maxGrowth: 99 }], report, lighter).breaches).toMatchObject([
      { growth: 100 },
    ]);
    expect(
      check([{ type: "total", metric: "transferred", max: 1 }], await cliJson(["analyze", build])).unchecked[0],
    ).toContain("chunkscope measure");
  });
});

test("a signed-in flow spans pages, and its secrets reach neither the output nor another origin", async () => {
  const other = await serveSite(null, () => ({ body: "self.tag = 1" }));
  const site = await serveSite(build, (name, { headers }) => {
    if (headers["x-key"] !== "secret-key" || headers.cookie !== "session=secret-cookie") return { status: 401 };
    if (name === "/tag.js") return { status: 302, headers: { location: `${other.origin}/tag.js` } };
    if (name === "/plain") return { body: '<script src="/second.js"></script>' };
    if (name === "/second.js") return { body: "self.second = 1" };
    return name === "/" ? { body: shopPage('<script src="/tag.js"></script>') } : undefined;
  });
  onTestFinished(() => [site, other].forEach((each) => each.stop()));
  const cookie = { name: "session", value: "secret-cookie", url: site.origin };
  const given = writeFiles(scratchFolder("flow"), {
    "state.json": `\ufeff${JSON.stringify({ cookies: [cookie] })}`,
    "steps.mjs": `export default async (page) => {
      await page.click("#help"); await page.click("#reviews"); await page.getByText(/^Read/).waitFor();
      await page.click("a"); await page.waitForURL("**/plain"); await page.goto("about:blank"); }`,
  });
  const out = newFolder();
  const flags = [
    "--header",
    "X-Key: secret-key",
    "--storage-state",
    `${given}/state.json`,
    "--script",
    `${given}/steps.mjs`,
  ];
  const run = await cli(["measure", site.origin, "--out", out, "--mobile", ...flags, ...PATIENT]);
  expect(run).toMatchObject({ status: 0, stderr: "" });

  const report: Report = await cliJson(["analyze", out]);
  const [{ asyncFiles, visit }] = report.entries;
  expect(asyncFiles).toEqual([expect.stringMatching(/^reviews/), "second.js"]);
  expect(visit?.requests.find(({ file }) => file === asyncFiles[0])?.initiator).toBe("main.js");
  expect(moduleAt(report, "src/help.js").unusedBytes).toBe(0);
  expect(moduleAt(report, "src/refund.js").unusedBytes).toBeGreaterThan(800);
  expect(moduleAt(report, "src/main.css").unusedBytes).toBeLessThan(moduleAt(report, "src/main.css").bytes - 10);
  expect((await cliJson(["cpu", out])).functions[0].name).toBe("priceBasket");
  expect(codesOf(report)).not.toContain("public-source-maps");
  expect(site.seen[0].headers["user-agent"]).toContain("Mobile");
  expect(other.seen.map(({ headers }) => headers["x-key"])).toEqual([undefined]);
  expect(filesIn(out).filter((file) => fs.readFileSync(file, "latin1").includes("secret-"))).toEqual([]);
});

test("private maps are matched by content, debug id and name, and a second run replaces the first", async () => {
  const id = "85314830-023f-4cf1-a267-535f4e37bb17";
  const mapOf = (source: string, more = {}) =>
    JSON.stringify({ version: 3, sources: [source], names: [], mappings: "AAAA", ...more });
  const maps = writeFiles(scratchFolder("private"), {
    "a.js": "self.a=1;\n//# sourceMappingURL=a.js.map",
    "a.js.map": mapOf("by-content.js"),
    "renamed.js.map": mapOf("wrong.js"),
    "other.js.map": mapOf("by-id.js", { debugId: id }),
    "c.js.map": mapOf("by-name.js"),
  });
  const served: Record<string, string> = {
    "/renamed.js": "self.a=1;",
    "/b.js": `self.b=1;\n//# debugId=${id}`,
    "/js/c.js": "self.c=1;",
    "/d.js": "self.d=1;",
    "/elsewhere.map": mapOf("by-header.js"),
  };
  const scripts = ["/renamed.js", "/b.js", "/js/c.js", "/d.js"].map((name) => `<script src="${name}"></script>`);
  const site = await serveSite(null, (name) => {
    if (name === "/hangs") return null;
    if (name === "/one") return { body: scripts[0] };
    return { body: served[name] ?? scripts.join(""), headers: name === "/d.js" ? { sourcemap: "/elsewhere.map" } : {} };
  });
  onTestFinished(site.stop);
  const out = newFolder();
  const sourcesOf = async (page: string) => {
    expect((await cli(["measure", site.origin + page, "--out", out, "--maps", maps, ...PATIENT])).status).toBe(0);
    return modulesOf(await cliJson(["analyze", out]))
      .map((module) => module.path)
      .sort();
  };
  expect(await sourcesOf("/")).toEqual(["by-content.js", "by-header.js", "by-id.js", "by-name.js"]);
  expect(await sourcesOf("/one")).toEqual(["by-content.js"]);

  const hung = await cli(["measure", `${site.origin}/hangs`, "--out", out, "--timeout", "1"]);
  expect(hung).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("/hangs could not be measured: Loading it took more than 1 s"),
  });
  expect(fs.existsSync(path.join(out, "renamed.js"))).toBe(true);
});

test("Chromium's trace of a webpack build gives the same names, and is refused for other code", async () => {
  const { "src/main.css": _, ...sources } = SHOP_SOURCES;
  const root = writeFiles(scratchFolder("traced"), {
    ...sources,
    "src/main.js": sources["src/main.js"].replace('import "./main.css";', ""),
  });
  const traced = await buildWithWebpack("webpack", root, {
    output: { filename: "[name].js", publicPath: "/" },
    optimization: { concatenateModules: false },
  });
  const site = await serveSite(traced, (name) => (name === "/" ? { body: shopPage() } : undefined));
  const browser = await chromium.launch(await findBrowser());
  onTestFinished(() => browser.close().then(site.stop));
  const page = await browser.newPage();
  await browser.startTracing(page, { categories: ["devtools.timeline", "disabled-by-default-v8.cpu_profiler"] });
  await page.goto(site.origin);
  const trace = path.join(root, "trace.json.gz");
  fs.writeFileSync(trace, gzipSync(await browser.stopTracing()));

  const { functions } = await cliJson(["cpu", traced, trace]);
  expect(functions[0]).toMatchObject({ name: "priceBasket", module: "src/prices.js" });
  expect(functions).toContainEqual(expect.objectContaining({ name: "layOutShelf", package: "shelves" }));
  expect(await cliJson(["cpu", build, trace])).toMatchObject({
    modules: [],
    warnings: [expect.stringContaining("other code")],
  });
});

test("bad input is refused before any page is opened", async () => {
  const site = await serveSite(null, () => undefined);
  onTestFinished(site.stop);
  const given = writeFiles(scratchFolder("bad"), { "steps.mjs": "export const steps = 1", "state.json": "[]" });
  const refusalOf = async (args: string[], env = {}) => {
    const { status, stderr } = await cli(["measure", site.origin, "--out", newFolder(), ...args], { env });
    return status === 2 ? stderr : "";
  };
  expect(await refusalOf(["--header", "secret"])).toMatch(/^(?!.*secret).*--header number 1/);
  expect(await refusalOf(["--script", `${given}/steps.mjs`])).toContain("must export a function");
  expect(await refusalOf(["--storage-state", `${given}/state.json`])).toContain("state.json is no storage state");
  expect(await refusalOf(["--out", given])).toContain("holds other files");
  expect(await refusalOf([], { CHROMIUM_PATH: `${given}/chrome` })).toContain("Install Chrome or Chromium");
  expect(site.seen).toEqual([]);
});
