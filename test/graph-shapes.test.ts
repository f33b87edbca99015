import { expect, test } from "vitest";
import { buildImportGraph } from "@/lib/graph/build-graph";
import { ChainFinder } from "@/lib/graph/chains";
import { importsOfSource } from "@/lib/graph/source-imports";
import { Forecaster } from "@/lib/graph/what-if";
import { chunk, codeOf, type Contents, filesOf, readerOf } from "./support/fixtures";
import { analysisOf } from "./support/rebuild";

const range = (count: number) => [...Array(count).keys()];

test("the ways into a package from a long chain are found without spelling each out", () => {
  const count = 3000;
  let reads = 0;
  const edgeOf = (from: number, to: number) => ({
    to,
    get from() {
      reads++;
      return from;
    },
  });
  const edges = range(count).flatMap((module) => [edgeOf(module, module + 1), edgeOf(module, count)]);
  const finder = new ChainFinder({ modules: range(count + 1).map(String), entries: [0], edges });
  const ways = finder.waysInto({ name: "kit", kind: "package", modules: new Set([count]), edges: [] });
  expect(ways.map(({ importer }) => importer)).toEqual(range(count));
  expect(ways[count - 1].chain().map(({ module }) => module)).toEqual(range(count + 1));
  expect(reads).toBeLessThan(10 * edges.length);
});

test("a module that is copied into every chunk leaves a chunk with its importer there", async () => {
  const pages = range(20).map((page) =>
    chunk(
      `page${page}.js`,
      ["node_modules/helper/index.js", codeOf(100), "run();"],
      [`src/page${page}.js`, codeOf(50, `page${page}`), 'import "helper";'],
    ),
  );
  const { report, graph } = await analysisOf(filesOf(Object.assign({}, ...pages) as Contents));
  const { modules } = new Forecaster(report, graph).whatIf({ remove: ["src/page3.js"], defer: [] });
  expect(modules.map(({ file, path }) => `${file} ${path}`)).toEqual([
    "page3.js node_modules/helper/index.js",
    "page3.js src/page3.js",
  ]);
  expect(graph.units.flatMap(({ uses }) => uses).length).toBeLessThan(2 * graph.units.length);
});

test("many importers of a large folder whose index left no code get the modules that they name", async () => {
  const count = 150;
  const parts = range(count).map((at): Parameters<typeof chunk>[1] => [
    `src/ui/part-${at}.js`,
    "a();\n",
    "export default 1",
  ]);
  const users = range(count).map((at): Parameters<typeof chunk>[1] => [
    `src/page${at}.js`,
    "b();\n",
    `import { Part${at}${at ? "" : ", Renamed"} } from "./ui";`,
  ]);
  const reader = await readerOf(
    chunk("main.js", ["src/ui/other.js", "c();\n", "export default 1"], ...parts, ...users),
  );
  const { modules, edges } = await buildImportGraph(reader);
  expect(edges.map(({ from, to }) => `${modules[from]} ${modules[to]}`).sort()).toEqual(
    ["src/page0.js src/ui/other.js", ...range(count).map((at) => `src/page${at}.js src/ui/part-${at}.js`)].sort(),
  );
});

test("a row of comments in an import() that names no file does not backtrack", async () => {
  const text = `import(${"/**/".repeat(100)} name); import(/* webpackChunkName: "a" */ /* b */ "./a.js")`;
  expect((await importsOfSource("a.vue", text)).map(({ specifier }) => specifier)).toEqual(["./a.js"]);
});
