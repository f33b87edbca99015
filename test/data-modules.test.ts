// JSON and text modules, which real bundlers write no mappings for.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import type { KeptResult, KeptResults } from "@/lib/analysis/kept-results";
import { layOut } from "@/lib/analysis/lay-out";
import { sourceOf } from "@/lib/formats/layout";
import { buildImportGraph } from "@/lib/graph/build-graph";
import { Inspector } from "@/lib/inspect/inspector";
import { nodeHost } from "@/lib/node/host";
import { buildWithWebpack, writeFiles } from "./support/bundlers";
import {
  bytesOf,
  codesOf,
  type Contents,
  contentsOf,
  modulesOf,
  readerOf,
  reportOf,
  sizesOf,
} from "./support/fixtures";

/** Each file's text has its own name in every value, so that its bytes can be told in the output. */
const tableOf = (mark: string, count: number) =>
  Object.fromEntries(Array.from({ length: count }, (_, index) => [`key${index}`, `${mark} says ${index * 7919}`]));
const json = (value: unknown) => JSON.stringify(value, null, 2);

const DATA = {
  "src/first.json": json(tableOf("first", 90)),
  "src/twin.json": json(tableOf("twinn", 90)),
  "src/list.json": json(Object.values(tableOf("listed", 150)).map((text) => ({ text, rate: -1.5, isOn: true }))),
  "src/notes.txt": Object.values(tableOf("noted", 120)).join(' "é"\n'),
  "node_modules/zones/table.json": json(tableOf("zoned", 600)),
  "src/locales/de.json": json(tableOf("german", 90)),
  "src/lazy.json": json(tableOf("lazily", 200)),
};
const MARKS = ["first", "twinn", "listed", "noted", "zoned", "german", "lazily"];
const SOURCES = {
  ...DATA,
  "node_modules/zones/package.json": '{ "name": "zones" }',
  "node_modules/slug/package.json": '{ "name": "slug", "main": "index.js" }',
  "node_modules/slug/index.js": "export const slug = (text) => `slug-${text}`;\n",
  "src/tiny.json": '{ "a": 1 }',
  "src/own.js": `export const OWN = "${Object.values(tableOf("owned", 100)).join(", ")}";\n`,
  "src/main.js": `import first from "./first.json";
import tiny from "./tiny.json";
import { slug } from "slug";
import twin from "./twin.json";
import notes from "./notes.txt?raw";
import list from "./list.json";
import { OWN } from "./own.js";
import zones from "zones/table.json";
globalThis.go = (key) => [first, tiny, slug, slug(key), twin, notes, notes[key], list, OWN, OWN[key], zones];
globalThis.again = (key) => [first[key], twin[key], list[key], zones[key], tiny[key]];
import("./lazy.json").then(console.log);
globalThis.speak = (name) => import(\`./locales/\${name}.json\`);
`,
};

let root: string;
beforeAll(() => void (root = writeFiles(fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "data-"))), SOURCES)));
afterAll(() => fs.rmSync(root, { recursive: true }));

async function withVite(options: import("vite").InlineConfig = {}) {
  const build = { sourcemap: true, rollupOptions: { input: "src/main.js" }, ...options.build };
  await (await import("vite")).build({ root, configFile: false, logLevel: "silent", ...options, build });
}

/** On one line, as Vite 7 leaves it: the mapping before a data module runs on over it. */
async function withRollup() {
  const { transform } = await import("esbuild");
  const bundle = await (
    await import("rollup")
  ).rollup({
    input: path.join(root, "src/main.js"),
    plugins: [
      {
        name: "data",
        resolveId(id) {
          if (id.endsWith("?raw")) return path.join(root, "src", id);
          return /^[a-z]/.test(id) ? path.join(root, "node_modules", id.includes("/") ? id : `${id}/index.js`) : null;
        },
        load(id) {
          if (id.endsWith(".js")) return null;
          const text = fs.readFileSync(id.replace("?raw", ""), "utf8");
          return { code: `export default ${id.endsWith("?raw") ? JSON.stringify(text) : text}`, map: { mappings: "" } };
        },
        transform: (code) => ({
          code: code.replace(
            "import(`./locales/${name}.json`)",
            '({ "./locales/de.json": () => import("./locales/de.json") })[name]()',
          ),
          map: null,
        }),
        renderChunk: (code) => transform(code, { minify: true, sourcemap: true }),
      },
    ],
  });
  await bundle.write({ dir: path.join(root, "dist"), sourcemap: true });
}

const withWebpack = (bundler: "webpack" | "rspack", optimization: object = {}) =>
  buildWithWebpack(bundler, root, {
    optimization,
    module: { rules: [{ resourceQuery: /raw/, type: "asset/source" }] },
  });

async function built(build: () => Promise<unknown>) {
  fs.rmSync(path.join(root, "dist"), { recursive: true, force: true });
  await build();
  return contentsOf(path.join(root, "dist"));
}

const withoutStats = (contents: Contents) =>
  Object.fromEntries(Object.entries(contents).filter(([name]) => name !== "stats.json"));

const withoutTexts = (contents: Contents): Contents =>
  Object.fromEntries(
    Object.entries(contents).map(([name, content]) => [
      name,
      name.endsWith(".map") ? { ...JSON.parse(String(Buffer.from(bytesOf(content)))), sourcesContent: [] } : content,
    ]),
  );

/** For each mark, who owns the places where it stands, in the layout that the inspector gets. */
async function ownersOfMarks(contents: Contents) {
  const reader = await readerOf(contents);
  const owners: Record<string, Set<string>> = {};
  for (const file of reader.report.files) {
    const { generated, loaded } = await reader.open(file.path);
    const layout = layOut(generated, loaded);
    const nameOf = (owner: number) =>
      owner < 0 ? layout.reasonOf(owner) : reader.namer.pathOf(layout.sourceNames[sourceOf(owner)] ?? "");
    const sizes: Record<string, number> = {};
    layout.forEach((start, end, owner) => (sizes[nameOf(owner)] = (sizes[nameOf(owner)] ?? 0) + end - start));
    expect(sizes).toMatchObject(Object.fromEntries(file.modules.map((module) => [module.path, module.bytes])));
    for (const match of Buffer.from(generated.text.bytes)
      .toString("latin1")
      .matchAll(/(\w{5,6}) says/g))
      (owners[match[1].replace(/^n(?=noted)/, "")] ??= new Set()).add(
        nameOf(layout.owners[layout.spanAt(match.index + 2)]),
      );
  }
  return Object.fromEntries(Object.entries(owners).map(([mark, names]) => [mark, [...names].join()]));
}

const TRUTH = { ...Object.fromEntries(Object.keys(DATA).map((name, at) => [MARKS[at], name])), owned: "src/own.js" };

describe.each<[string, () => Promise<unknown>]>([
  ["Vite", () => withVite()],
  ["Vite with JSON.parse", () => withVite({ json: { stringify: true } })],
  ["Vite, unminified", () => withVite({ build: { minify: false } })],
  ["Rollup and esbuild", withRollup],
  ["webpack, concatenated", () => withWebpack("webpack")],
  ["webpack with a table", () => withWebpack("webpack", { concatenateModules: false })],
  ["webpack, unminified", () => withWebpack("webpack", { minimize: false })],
  ["Rspack", () => withWebpack("rspack")],
])("%s", (_name, build) => {
  let contents: Contents;
  beforeAll(async () => void (contents = await built(build)), 60_000);

  test("each data module is named from its importer, and its neighbours keep their own size", async () => {
    expect(await ownersOfMarks(withoutStats(contents))).toEqual(TRUTH);
    const report = await reportOf(contents);
    expect(sizesOf(report)["node_modules/slug/index.js"]).toBeLessThan(100);
    expect(report.packages.find(({ name }) => name === "zones")?.copies).toHaveLength(1);
    expect(codesOf(report).filter((code) => code !== "unminified-output")).toEqual([]);
  });

  test("without the sources' text, data is unnamed or rightly named", async () => {
    const owners = await ownersOfMarks(withoutTexts(contents));
    for (const [mark, name] of Object.entries(TRUTH))
      expect(owners[mark]).toMatch(new RegExp(`^[^,]*${name}$|^unnamed data$`));
    expect(owners.owned).toBe("src/own.js");
    const isAllNamed = !Object.values(owners).includes("unnamed data");
    expect(codesOf(await reportOf(withoutTexts(contents))).includes("unnamed-data")).toBe(!isAllNamed);
  });
});

test("the inspector, the import graph and coverage agree with the report", async () => {
  const contents = await built(withRollup);
  const text = String(Buffer.from(bytesOf(contents["main.js"])));
  const reader = await readerOf({ ...contents, "coverage.json": [{ url: "/main.js", text, ranges: [] }] });
  const sources = await new Inspector(reader, nodeHost).sources("main.js");
  const slug = sources.find((source) => source.path === "node_modules/slug/index.js");
  expect(slug?.bytes).toBe(sizesOf(reader.report)["node_modules/slug/index.js"]);
  const twin = modulesOf(reader.report).find((module) => module.path === "src/twin.json");
  expect(twin).toMatchObject({ mappedBytes: 0, unusedBytes: twin?.bytes });
  expect(JSON.stringify(await buildImportGraph(reader))).toContain("src/twin.json");
});

test("a kept result takes its names from the stats of the build that it is used in", async () => {
  const contents = withoutTexts(await built(() => withWebpack("webpack", { concatenateModules: false })));
  const results = new Map<string, KeptResult>();
  const kept: KeptResults = {
    find: async (file) => structuredClone(results.get(file.path)),
    keep: (file, _pairing, result) => void results.set(file.path, structuredClone(result)),
  };
  expect(sizesOf(await reportOf(contents, { kept }))).toHaveProperty(["src/twin.json"]);
  expect(results.size).toBe(3);
  const bare = await reportOf(withoutStats(contents), { kept });
  expect(sizesOf(bare)).not.toHaveProperty(["src/twin.json"]);
  expect(bare).toEqual(await reportOf(withoutStats(contents)));
});
