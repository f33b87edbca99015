import { expect, test } from "vitest";
import { ChunkGraph } from "@/lib/graph/chunks/chunk-graph";
import { readCode } from "@/lib/graph/read-code";
import { nodeHost } from "@/lib/node/host";
import { buildTree } from "@/lib/report/tree";
import { chunk, codeOf, contentsOf, readerOf, reportOf } from "./support/fixtures";
import { lazyApp, withEsbuild, withVite, withWebpack } from "./support/lazy-app";

// Only esbuild's loader does not know what a lazy chunk imports until that has arrived.
test.each([
  ["Vite", withVite, 1],
  ["Vite with an import map", (root: string) => withVite(root, { chunkImportMap: true }), 1],
  ["webpack", (root: string) => withWebpack("webpack", root), 1],
  ["Rspack", (root: string) => withWebpack("rspack", root), 1],
  ["esbuild", withEsbuild, 2],
])("%s: a lazy page has its label, its import line and its round trips", async (_, build, trips) => {
  const reader = await readerOf(await contentsOf(await build(lazyApp())));
  const graph = new ChunkGraph(reader.report, (await readCode(reader, nodeHost)).graph);
  const [orders] = graph.chunks.filter(({ label }) => label === "src/pages/orders.js");
  const [link, ...others] = graph.linksTo(orders);
  expect(others).toEqual([]);
  expect(link).toMatchObject({
    kind: "lazy",
    from: { load: "initial" },
    imports: [{ importer: "src/main.js", at: { line: 4, specifier: "./pages/orders.js" } }],
  });
  const load = [...graph.loadOf(link)].map(([{ label }, trip]) => [label, trip]);
  expect(Object.fromEntries(load)).toEqual({ "src/pages/orders.js": 1, "src/table.js": trips });
  const [entry] = reader.report.entries;
  expect(graph.startOf(entry)).toMatchObject({ depth: 1, isUpperBound: false });
  expect(graph.tripsFrom([entry]).get(orders)).toBe(2);
});

test("a chain of static imports costs a trip each, unless the page preloads it", async () => {
  const scripts = {
    "a.11111111.js": 'import "./b.22222222.js";a();',
    "b.22222222.js": 'import "./c.33333333.js";b();',
    "c.33333333.js": "c();",
  };
  const script = '<script type="module" src="a.11111111.js"></script>';
  const startWith = async (pages: Record<string, string>) => {
    const reader = await readerOf({ ...scripts, ...pages });
    return new ChunkGraph(reader.report, (await readCode(reader, nodeHost)).graph).startOf(reader.report.entries[0]);
  };
  expect(await startWith({ "index.html": script })).toMatchObject({ depth: 3, isUpperBound: false });
  expect(await startWith({ "index.html": `${script}<link rel="modulepreload" href="b.22222222.js">` })).toMatchObject({
    depth: 2,
  });
  expect(await startWith({})).toMatchObject({ depth: 3, isUpperBound: true });
});

test("a chunk is labelled by its page, else by its content, and a plain name is left alone", async () => {
  const page = (...names: string[]) => names.map((name) => `<script src="${name}"></script>`).join("");
  const report = await reportOf({
    "shop.html": page("288sr1ctnfql4.js", "0l2yvbt4dp2hk.js", "3hqwv0xeyu_26.js", "main.js"),
    "map.html": page("288sr1ctnfql4.js", "1wfr7_azngh45.js", "3hqwv0xeyu_26.js"),
    ...chunk("288sr1ctnfql4.js", ["node_modules/ui/i.js", codeOf(900)], ["node_modules/x/i.js", codeOf(20)]),
    ...chunk("0l2yvbt4dp2hk.js", ["src/shop.js", codeOf(300)]),
    ...chunk("1wfr7_azngh45.js", ["src/map.js", codeOf(100)], ["node_modules/tiles/i.js", codeOf(700)]),
    ...chunk("main.js", ["src/main.js", codeOf(50)]),
    "3hqwv0xeyu_26.js": "unmapped();",
  });
  expect(Object.fromEntries(report.files.flatMap(({ path, label }) => (label ? [[path, label]] : [])))).toEqual({
    "288sr1ctnfql4.js": "ui + 1 more",
    "0l2yvbt4dp2hk.js": "page shop.html",
    "1wfr7_azngh45.js": "page map.html + tiles",
    "3hqwv0xeyu_26.js": "code shared by 2 pages",
  });
  expect(buildTree(report, report.files, "file").byId.get("288sr1ctnfql4.js")?.name).toBe(
    "ui + 1 more (288sr1ctnfql4.js)",
  );
});

test("a route that was rendered ahead of time has the preloads of its page", async () => {
  const reader = await readerOf({
    "a.11111111.js": 'import "./b.22222222.js";a();',
    "b.22222222.js": "b();",
    "index.html": '<script type="module" src="/a.11111111.js"></script>',
    "about/index.html":
      '<script type="module" src="/a.11111111.js"></script><link rel="modulepreload" href="/b.22222222.js">',
  });
  const graph = new ChunkGraph(reader.report, (await readCode(reader, nodeHost)).graph);
  const startAt = (name: string) =>
    graph.startOf({ ...reader.report.entries[0], name, kind: "route", declaredIn: null });
  expect(startAt("/about")).toMatchObject({ depth: 1, isUpperBound: false });
  expect(startAt("/")).toMatchObject({ depth: 2, isUpperBound: false });
  expect(startAt("/orders")).toMatchObject({ depth: 2, isUpperBound: true });
});
