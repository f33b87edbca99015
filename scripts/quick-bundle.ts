// Each quick command, with its dependencies, as one script that V8 can keep compiled.
import fs from "node:fs";
import { build, type Metafile, type Plugin } from "esbuild";
import { QUICK_COMMANDS } from "../lib/cli/start/quick-commands";
import { licencesOf } from "./licences";

const COMMAND_FILE = /^\.\.\/commands\/[\w-]+$/;
/** Large, and needed only for work beside which loading them is nothing. Each can be loaded by `require`. */
const SLOW_WORK_PACKAGES = ["meriyah", "eslint-scope"];
/** A lookup parses a few lines with it. */
const SOURCE_PARSER = "@babel/parser";
const NAMES_FUNCTIONS = ["lookup", "symbolicate"];

/** The other commands stay declared, but are never run from this script. */
const onlyCommand = (command: string): Plugin => ({
  name: "only-command",
  setup: ({ onResolve }) =>
    onResolve({ filter: COMMAND_FILE }, ({ path, kind }) =>
      kind === "dynamic-import" && path !== `../commands/${command}` ? { path, external: true } : undefined,
    ),
});

/** esbuild leaves regular expressions as they are, and one wide character doubles the memory of a string. */
const asAscii = (code: string): string =>
  code.replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);

async function buildScript(command: string): Promise<Metafile> {
  const { metafile, outputFiles } = await build({
    entryPoints: ["lib/cli/program.ts"],
    outfile: `dist/quick/${command}.js`,
    bundle: true,
    platform: "node",
    target: "node20",
    format: "cjs",
    // A script from the code cache cannot call `import()`.
    supported: { "dynamic-import": false },
    define: { "import.meta.dirname": "__dirname" },
    banner: { js: '(function (module, exports, require, __dirname) {"use strict";' },
    footer: { js: "})" },
    // All of the text stays in memory. With --debug, launch.ts runs the readable modules in its place.
    minify: true,
    write: false,
    plugins: [onlyCommand(command)],
    external: NAMES_FUNCTIONS.includes(command) ? SLOW_WORK_PACKAGES : [...SLOW_WORK_PACKAGES, SOURCE_PARSER],
    legalComments: "none",
    metafile: true,
    logLevel: "warning",
  });
  fs.writeFileSync(outputFiles[0].path, asAscii(outputFiles[0].text));
  return metafile;
}

export async function buildQuickBundle(): Promise<void> {
  fs.mkdirSync("dist/quick", { recursive: true });
  const metafiles = await Promise.all(QUICK_COMMANDS.map(buildScript));
  fs.writeFileSync(
    "dist/quick/THIRD-PARTY-LICENSES.txt",
    licencesOf(metafiles.flatMap(({ inputs }) => Object.keys(inputs))),
  );
  await build({
    entryPoints: ["lib/cli/start/launch.ts"],
    outdir: "dist",
    bundle: true,
    platform: "node",
    format: "esm",
    logLevel: "warning",
  });
}
