// A program that crashes in many ways, in several releases, to be built by real bundlers and run in real engines.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { buildWithVite, scratchFolder } from "../../scripts/sample-apps";
import { buildWithEsbuild, buildWithWebpack, writeFiles } from "./bundlers";

const PARTS = `
export const world = globalThis;
export function fail(why) {
  throw new Error("failed: " + why);
}
export const trap = {
  get value() { return fail("get"); },
  set value(next) { fail(next); },
  default(reason) { return [fail(reason)]; },
  valueOf() { return +fail("valueOf"); },
};
export const broken = { [Symbol.iterator]() { return [fail("iterator")]; } };
export const halting = { [Symbol.iterator]: () => ({ next() { return [fail("next")]; } }) };
export class Base {
  constructor(size) { this.size = size ?? fail("size"); }
  static parse(text) { return new this(JSON.parse(text).size); }
  #check() { return [world.nothing.valid]; }
  check() { return [this.#check()]; }
  onPress = () => [fail("press")];
}
export class Derived extends Base {}
export class Explicit extends Base { constructor() { super(); this.kind = "explicit"; } }
export class Fields { colour = world.theme.colour; }
export const renamed = Object.defineProperty(function (x) { return [fail(x)]; }, "name", { value: "givenLater" });
export const wrap = (inner) => function wrapped(...values) { return [inner(...values)]; };
`;

const KINDS: Record<string, string> = {
  call: "fail(1)",
  keywordMethod: "trap.default(1)",
  computedCall: 'trap[world.key ?? "default"](1)',
  optionalCall: "world.trap?.default?.(1)",
  spreadCall: "fail(...world.list)",
  applied: "fail.call(null, 1)",
  tagged: "fail`x`",
  getter: "world.seen = 1 + world.trap.value",
  setter: "world.trap.value = 2",
  increment: "world.trap.value++",
  coerced: "world.seen = 2 * world.trap",
  interpolated: "world.seen = `a${world.symbol}b`",
  nullProperty: "world.seen = world.nothing.name.length",
  nullStore: "world.nothing.name = 1",
  nullDelete: "delete world.nothing.name",
  notFunction: "world.trap.missing(1)",
  undeclared: "world.seen = 1 + notDeclared",
  inOperator: 'world.seen = "a" in world.nothing',
  instanceOf: "world.seen = world instanceof world.nothing",
  destructured: "const { value, other } = world.trap; world.seen = value + other + value",
  destructuredList: "const [first, second] = broken; world.seen = first + second",
  parameter: "world.take = ({ id }) => id; world.take(world.nothing)",
  forOf: "for (const item of broken) world.seen = item",
  forOfNext: "for (const item of halting) world.seen = item",
  spread: "world.seen = [1, ...broken]",
  objectSpread: "world.seen = { first: 1, ...world.trap }",
  proxy: 'world.seen = "x" in new Proxy({}, { has: () => [fail("has")] })',
  constructed: "world.seen = new Base()",
  derived: "world.seen = new Derived()",
  explicitSuper: "world.seen = new Explicit()",
  field: "world.seen = new Fields()",
  staticMethod: 'Base.parse("{}")',
  staticBlock: 'world.seen = class { static { fail("static"); } }',
  privateMethod: "new Base(1).check()",
  fieldArrow: "new Base(1).onPress()",
  renamedFunction: "renamed(1)",
  wrapper: 'wrap((x) => [fail(x)])("wrapped")',
  generator: 'function* pages() { yield 1; fail("page"); } world.seen = [...pages()]',
  awaited: 'async function load() { await null; fail("load"); } world.seen = await load()',
  executor: 'await new Promise(() => { fail("executor"); })',
  thenCallback: 'await Promise.resolve().then(() => { fail("then"); })',
  nativeCallback: "world.list.map((item) => [fail(item)])",
  nativeError: 'world.seen = JSON.parse(world.key ?? "{")',
  overflow: "world.deep = function deep(n) { return deep(n + 1) + 1; }; world.deep(0)",
  groupBy: "world.seen = groupBy(world.list, (item) => item.no.name)",
  sortBy: "world.seen = sortBy([...world.list, 3], [(item) => [fail(item)]])",
  cloneDeep: "world.seen = cloneDeep({ a: [{ b: world.trap }] })",
  dates: 'world.seen = formatISO(new Date(world.key ?? "never"))',
};

const MAIN = `
import { crashes } from "./crashes.js";
import { trap, world } from "./parts.js";
Object.assign(world, { trap, list: [1, 2], symbol: Symbol() });
async function crashAll() {
  const stacks = {};
  for (const [kind, crash] of Object.entries(crashes)) {
    try { await crash(); } catch (error) { stacks[kind] = error.stack; }
  }
  return stacks;
}
world.crashed = crashAll();
`;

/** What a release changes in the one before: a line early in the bundle, a few letters in its middle, or an import. */
const EDITS = {
  first: (text: string) => text,
  line: (text: string) =>
    text.replace('  throw new Error("failed', "  world.failures = (world.failures ?? 0) + 1;\n$&"),
  letters: (text: string) => text.replace('fail("size")', 'fail("no size")'),
  import: (text: string) =>
    text.replace("export const world = globalThis;", '$&\nimport { clamp } from "lodash-es";\nworld.clamp = clamp;'),
};
export type CrashRelease = keyof typeof EDITS;
export const LATER_RELEASES = ["line", "letters", "import"] as const;

function checkOut(release: CrashRelease): string {
  const crashes = Object.entries(KINDS).map(
    ([kind, code]) =>
      `  ${code.includes("await") ? "async " : ""}${kind}() {\n    ${code};\n    world.done = true;\n  },`,
  );
  return writeFiles(scratchFolder("crashes"), {
    "package.json": '{ "name": "crashes" }',
    "index.html": '<script type="module" src="./src/main.js"></script>',
    "src/main.js": MAIN,
    "src/parts.js": EDITS[release](PARTS),
    "src/crashes.js": `import { formatISO } from "date-fns";
import { cloneDeep, groupBy, sortBy } from "lodash-es";
import { Base, broken, Derived, Explicit, fail, Fields, halting, renamed, trap, world, wrap } from "./parts.js";
export const crashes = {\n${crashes.join("\n")}\n};\n`,
  });
}

const esbuild = (options: import("esbuild").BuildOptions) => (root: string) =>
  buildWithEsbuild(root, { entryNames: "main", splitting: false, format: "iife", metafile: false, ...options });
const webpack = (bundler: "webpack" | "rspack", config: import("webpack").Configuration) => (root: string) =>
  buildWithWebpack(bundler, root, { output: { filename: "main.js" }, performance: false, ...config });

async function vite(root: string) {
  const output = await buildWithVite(root);
  const assets = path.join(output, "assets");
  const name = fs.readdirSync(assets).find((file) => file.endsWith(".js")) ?? "";
  // Without its hash, so that only the code tells releases apart.
  const code = fs.readFileSync(path.join(assets, name), "utf8").replace(`${name}.map`, "main.js.map");
  const map = fs.readFileSync(path.join(assets, `${name}.map`));
  fs.rmSync(output, { recursive: true });
  return writeFiles(output, { "main.js": code, "main.js.map": map });
}

export const CRASH_SETUPS = {
  esbuild: esbuild({}),
  "esbuild, keepNames": esbuild({ keepNames: true }),
  "esbuild, ES2016": esbuild({ target: "es2016" }),
  "esbuild, not minified": esbuild({ minify: false }),
  "webpack, Terser": webpack("webpack", {}),
  "Rspack, SWC": webpack("rspack", {}),
  "Rspack, SWC, ES5": webpack("rspack", {
    module: { rules: [{ test: /\.js$/, loader: "builtin:swc-loader", options: { jsc: { target: "es5" } } }] },
  }),
  Vite: vite,
};
export type CrashSetup = keyof typeof CRASH_SETUPS;

/** Returns the folder that has main.js and its map. */
export const buildCrashes = (setup: CrashSetup, release: CrashRelease = "first") =>
  CRASH_SETUPS[setup](checkOut(release));

/** By kind of crash. */
export type Stacks = Record<string, string>;

export function crashInNode(folder: string): Stacks {
  const script = `globalThis.document = { createElement: () => ({ relList: { supports: () => true } }) };
    require("./main.js"); crashed.then((stacks) => console.log(JSON.stringify(stacks)))`;
  return JSON.parse(execFileSync(process.execPath, ["-e", script], { cwd: folder, encoding: "utf8" }));
}

export async function crashInPage(page: import("@playwright/test").Page, folder: string): Promise<Stacks> {
  fs.writeFileSync(path.join(folder, "..", "page.html"), `<script src="${path.basename(folder)}/main.js"></script>`);
  await page.goto(`file://${path.join(folder, "..", "page.html")}`);
  return page.evaluate("crashed");
}
