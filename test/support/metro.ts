// A small app of ours, through real Metro and a real Hermes compiler.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { scratchFolder } from "../../scripts/sample-apps";
import { writeFiles } from "./bundlers";

const require = createRequire(import.meta.url);

export const APP = {
  "package.json": '{ "name": "app" }',
  "index.js":
    'const { total } = require("./src/cart");\nglobalThis.total = total;\nglobalThis.menu = require("./src/menu.json");\n',
  "src/cart.js":
    'const { price } = require("./price");\nexports.total = function total(lines) {\n  return lines.map(price).length + require("tiny")();\n};\n',
  "src/price.js": `exports.price = function price(line) {\n  if (!line) throw new Error("No line: ${"long ".repeat(80)}");\n  return line.cents;\n};\n`,
  "src/menu.json": JSON.stringify({ coffees: ["Tarrazú", "Cerrado"], note: "\n__d(function(){},1,[]);" }),
  "promo.js": 'globalThis.promo = require("./src/price").price;\n',
  "node_modules/tiny/package.json": '{ "name": "tiny" }',
  "node_modules/tiny/index.js": "module.exports = function tiny() {\n  return 1;\n};\n",
};

interface MetroOptions {
  entry?: string;
  name?: string;
  minify?: boolean;
  ram?: "indexed" | "file";
  serializer?: object;
  transformer?: object;
  platform?: string;
}

export const metroApp = (files: Record<string, string> = {}) =>
  writeFiles(scratchFolder("metro"), { ...APP, ...files });

/** Returns the output folder. */
export async function buildWithMetro(
  root: string,
  {
    entry = "index.js",
    name = "index.android.bundle",
    minify = true,
    ram,
    serializer,
    transformer,
    platform = "android",
  }: MetroOptions = {},
) {
  const { getDefaultConfig, mergeConfig } = require("metro-config");
  const config = mergeConfig(await getDefaultConfig(root), {
    projectRoot: root,
    watchFolders: [root, path.resolve("node_modules/metro-runtime")],
    resolver: { useWatchman: false, nodeModulesPaths: [path.resolve("node_modules")] },
    transformer: { enableBabelRCLookup: false, ...transformer },
    serializer,
    maxWorkers: 1,
    cacheStores: [],
    fileMapCacheDirectory: root,
    reporter: { update() {} },
  });
  const output = path.join(root, "out");
  fs.mkdirSync(output, { recursive: true });
  const writer = require(ram ? "metro/src/shared/output/RamBundle" : "metro/src/shared/output/bundle");
  const server = new (require("metro/src/Server"))(config, { watch: false });
  try {
    const built = await writer.build(server, { entryFile: entry, dev: false, minify, platform });
    await writer.save(
      built,
      {
        bundleOutput: path.join(output, name),
        sourcemapOutput: path.join(output, `${name}.map`),
        platform,
        indexedRamBundle: ram === "indexed",
      },
      () => {},
    );
  } finally {
    await server.end();
  }
  return output;
}

/** Makes a map read as if its app had been built in /app, with Metro installed there too. */
export function moveToApp(root: string, map: string) {
  const inJson = (folder: string) => JSON.stringify(folder).slice(1, -1);
  const text = fs.readFileSync(map, "utf8");
  fs.writeFileSync(map, text.replaceAll(inJson(root), "/app").replaceAll(inJson(path.resolve()), "/app"));
}

export const HERMES_COMPILERS = [
  ["hermes-compiler-96", 96],
  ["hermes-compiler-98", 98],
  ["hermes-compiler", 99],
] as const;
const BINARY = { linux: "linux64-bin/hermesc", darwin: "osx-bin/hermesc", win32: "win64-bin/hermesc.exe" }[
  process.platform as string
];
/** The Linux compiler is for x64 only. */
export const canRunHermes = Boolean(BINARY) && (process.platform !== "linux" || process.arch === "x64");

export const hermescOf = (compiler: string) => path.resolve(`node_modules/${compiler}/hermesc/${BINARY}`);

/** Compiles a bundle as React Native's build does. The folder that it returns has the bytecode and the two maps. */
export function compileWithHermes(compiler: string, bundle: string, level = "-O") {
  const output = scratchFolder("hermes");
  const name = path.join(output, path.basename(bundle));
  execFileSync(hermescOf(compiler), ["-w", level, "-emit-binary", "-output-source-map", "-out", name, bundle]);
  fs.renameSync(`${name}.map`, `${name}.compiler.map`);
  fs.copyFileSync(`${bundle}.map`, `${name}.packager.map`);
  const read = (step: string) => JSON.parse(fs.readFileSync(`${name}.${step}.map`, "utf8"));
  return {
    output,
    bytecode: fs.readFileSync(name),
    composed: require("metro-source-map").composeSourceMaps([read("packager"), read("compiler")]),
  };
}
