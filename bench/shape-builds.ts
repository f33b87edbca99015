// Builds of shapes that real projects have, in any size. Each has a part that simple code would compare with every other.
import { createHash } from "node:crypto";
import path from "node:path";
import { addSegment, GenMapping, setSourceContent, toEncodedMap } from "@jridgewell/gen-mapping";

/** Texts, or values for JSON files, by path. */
export type Files = Record<string, string | object>;

export interface Shape {
  name: string;
  /** The smaller of the two sizes that are timed. */
  size: number;
  /** The command, run in the folder of the files. */
  args: string[];
  filesOf(count: number): Files;
}

/** A source, the code that was made of it, and its text. A piece without a source has no mapping. */
type Piece = [source: string | null, code?: string, text?: string];

const hashOf = (seed: string | number): string => createHash("sha1").update(String(seed)).digest("hex").slice(0, 10);
const listOf = <T>(count: number, make: (index: number) => T): T[] =>
  Array.from({ length: count }, (_, at) => make(at));
const merge = (parts: Files[]): Files => Object.fromEntries(parts.flatMap((part) => Object.entries(part)));
const forEach = (count: number, make: (index: number) => Files): Files => merge(listOf(count, make));
const onBothSides = (make: (side: "base" | "head") => Files): Files => ({ ...make("base"), ...make("head") });
const pageWith = (script: string): string => `<script type="module" src="/${script}"></script>`;
const linesOf = (seed: number): string => listOf(12, (line) => `check("${hashOf(`${seed} ${line}`)}");`).join("\n");

function bundleOf(pieces: Piece[]): { code: string; map: object } {
  const map = new GenMapping();
  let code = "";
  for (const [source, piece = `run("${hashOf(source ?? "")}");`, text] of pieces) {
    if (source) addSegment(map, 0, code.length, source, 0, 0);
    if (source && text) setSourceContent(map, source, text);
    code += piece;
  }
  return { code, map: toEncodedMap(map) };
}

function script(file: string, pieces: Piece[]): Files {
  const { code, map } = bundleOf(pieces);
  return { [file]: `${code}\n//# sourceMappingURL=${path.basename(file)}.map\n`, [`${file}.map`]: map };
}

const chunkName = (index: number, seed: string = ""): string => `view${index}-${hashOf(seed + index)}.js`;

/** Each page has a script of its own, and a router that can load the script of any other. */
function siteOf(count: number, folder: string = "dist"): Files {
  return {
    [`${folder}/router.js`]: listOf(count, (at) => `route(()=>import("./${chunkName(at)}"));`).join(""),
    ...forEach(count, (at) => ({
      [`${folder}/${chunkName(at)}`]: `import"./router.js";show(${at});`,
      [`${folder}/view${at}.html`]: pageWith(chunkName(at)),
    })),
  };
}

const HELPER: Piece = ["../node_modules/tslib/tslib.es6.js"];

export const SHAPES: Shape[] = [
  { name: "pages that can each load every chunk", size: 500, args: ["analyze", "dist"], filesOf: siteOf },
  {
    name: "the same, with Vite's manifest",
    size: 500,
    args: ["analyze", "dist"],
    filesOf: (count) => ({
      ...siteOf(count),
      "dist/.vite/manifest.json": {
        _router: { file: "router.js", dynamicImports: listOf(count, (at) => `view${at}.html`) },
        ...forEach(count, (at) => ({
          [`view${at}.html`]: { file: chunkName(at), isEntry: true, imports: ["_router"] },
        })),
      },
    }),
  },
  {
    name: "the same, with webpack's stats",
    size: 500,
    args: ["analyze", "dist"],
    filesOf: (count) => ({
      ...siteOf(count),
      "dist/stats.json": {
        assets: listOf(count, (at) => ({ name: chunkName(at), size: 30 })),
        entrypoints: forEach(count, (at) => ({ [`view${at}`]: { chunks: ["router", at] } })),
        chunks: [
          { id: "router", files: ["router.js"], initial: true, children: listOf(count, (at) => at) },
          ...listOf(count, (at) => ({ id: at, files: [chunkName(at)], modules: [{ name: "./helper.js", size: 9 }] })),
        ],
      },
    }),
  },
  {
    name: "every page and file over a budget",
    size: 500,
    args: ["diff", "base", "head", "--config", "budgets.json"],
    filesOf: (count) => ({
      ...onBothSides((side) => siteOf(count, side)),
      "budgets.json": { budgets: ["entry", "file"].map((type) => ({ type, max: 1, maxGrowth: 1 })) },
    }),
  },
  {
    name: "a helper in every chunk",
    size: 500,
    args: ["diff", "base", "head"],
    filesOf: (count) =>
      onBothSides((side) =>
        forEach(count, (at) => script(`${side}/${chunkName(at, side)}`, [[`../src/view${at}.ts`], HELPER])),
      ),
  },
  {
    name: "files of one name and size",
    size: 500,
    args: ["analyze", "dist"],
    filesOf: (count) => forEach(count, (at) => ({ [`dist/task${at}/main.js`]: `run("${hashOf(at)}");` })),
  },
  {
    name: "files of one name, whose maps are known by debug ids",
    size: 500,
    args: ["analyze", "dist"],
    filesOf: (count) =>
      forEach(count, (at) => {
        const { code, map } = bundleOf([[`../src/task${at}/main.js`]]);
        const debugId = `00000000-0000-4000-8000-00${hashOf(at)}`;
        return {
          [`dist/task${at}/main.js`]: `${code}\n//# debugId=${debugId}\n`,
          [`dist/maps/${hashOf(at)}/main.js.map`]: { ...map, debugId },
        };
      }),
  },
  {
    name: "a function for each route, on Vercel",
    size: 500,
    args: ["analyze", "dist"],
    filesOf: (count) => ({
      "dist/config.json": { version: 3 },
      ...forEach(count, (at) => ({
        [`dist/functions/api/task${at}.func/.vc-config.json`]: { handler: "index.js" },
        ...script(`dist/functions/api/task${at}.func/index.js`, [[`../api/task${at}.ts`], HELPER]),
      })),
    }),
  },
  {
    name: "workers that share their chunks",
    size: 300,
    args: ["analyze", "dist"],
    filesOf: (count) => ({
      "dist/index.html": pageWith("main.js"),
      "dist/main.js": listOf(count, (at) => `new Worker("/job${at}.js");`).join(""),
      "dist/loader.js": listOf(count, (at) => `load("${chunkName(at)}");`).join(""),
      ...forEach(count, (at) => ({
        ...script(`dist/job${at}.js`, [[`../src/job${at}.ts`, `load("loader.js",${at});`], HELPER]),
        [`dist/${chunkName(at)}`]: `show(${at});`,
      })),
    }),
  },
  {
    name: "modules with the name of their bundle",
    size: 3000,
    args: ["analyze", "dist"],
    filesOf: (count) =>
      script(
        "dist/index.js",
        listOf(count, (at) => [`../src/part${at}/index.js`]),
      ),
  },
  {
    name: "modules of one name that all move",
    size: 2000,
    args: ["diff", "base", "head"],
    filesOf: (count) =>
      onBothSides((side) =>
        script(
          `${side}/main.js`,
          listOf(count, (at) => [`../${side}/part${at}/index.js`]),
        ),
      ),
  },
  {
    name: "modules that all move and are edited",
    size: 2000,
    args: ["diff", "base", "head"],
    filesOf: (count) =>
      onBothSides((side) =>
        script(
          `${side}/main.js`,
          listOf(count, (at) => [`../src/${side}${at}/index.js`, undefined, `import "${side}";\n${linesOf(at)}`]),
        ),
      ),
  },
  {
    name: "JSON modules that the map lists without mappings",
    size: 1000,
    args: ["analyze", "dist"],
    filesOf: (count: number): Files => {
      const dataOf = (at: number): string => JSON.stringify(linesOf(at).replaceAll('"', " ").split("\n"));
      const data = listOf(count, (at): Piece => [null, `const data${at}=${dataOf(at)};`]);
      const { code, map } = bundleOf([["../src/start.js"], ...data, ["../src/main.js"]]);
      const sources = ["../src/start.js", "../src/main.js", ...listOf(count, (at) => `../src/data${at}.json`)];
      const sourcesContent = ["start();", "show();", ...listOf(count, dataOf)];
      return { "dist/main.js": code, "dist/main.js.map": { ...map, sources, sourcesContent } };
    },
  },
  {
    name: "packages that each ship twice, in a monorepo",
    size: 1000,
    args: ["analyze", "dist"],
    filesOf: (count) =>
      script(
        "dist/main.js",
        listOf(count, (at): Piece[] => [
          [`/repo/libs/part${at}/src/index.js`, undefined, `import "@shop/part${at + 1}";`],
          [`/repo/libs/part${at}/node_modules/tool${at}/index.js`],
          [`/repo/libs/part${at + 1}/node_modules/tool${at}/index.js`],
        ]).flat(),
      ),
  },
  {
    name: "a chain of modules that all import one package",
    size: 2000,
    args: ["why", "dist", "tslib"],
    filesOf: (count) =>
      script("dist/main.js", [
        ...listOf(count, (at): Piece => [
          `../src/step${at}.js`,
          undefined,
          `import "./step${at + 1}";\nimport "tslib";`,
        ]),
        HELPER,
      ]),
  },
];
