// Each quick command, with its dependencies, as one script that V8 can keep compiled.
import { createHash } from "node:crypto";
import fs from "node:fs";
import { build, type Metafile, type Plugin } from "esbuild";
import { QUICK_COMMANDS } from "../lib/cli/start/quick-commands";
import { licencesOf } from "./licences";

const COMMAND_FILE = /^\.\.\/commands\/[\w-]+$/;
/** Large, and needed only for work beside which loading them is nothing. Each can be loaded by `require`. */
const SLOW_WORK_PACKAGES = ["meriyah", "eslint-scope"];
/** What only a flag of SLOW_FLAGS loads. */
const SLOW_WORK_FILES = ["./savings"];
/** A lookup parses a few lines with it. */
const SOURCE_PARSER = "@babel/parser";
const NAMES_FUNCTIONS = ["lookup", "symbolicate"];

/** The other commands stay declared, but are never run from this script. */
const onlyCommand = (command: string): Plugin => ({
  name: "only-command",
  setup: ({ onResolve }) =>
    onResolve({ filter: /^\./ }, ({ path, kind }) => {
      const isOtherCommand = COMMAND_FILE.test(path) && path !== `../commands/${command}`;
      const isLeftOut = kind === "dynamic-import" && (isOtherCommand || SLOW_WORK_FILES.includes(path));
      return isLeftOut ? { path, external: true } : undefined;
    }),
});

/** esbuild leaves regular expressions as they are, and one wide character doubles the memory of a string. */
const asAscii = (code: string): string =>
  code.replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** Commander loads `child_process` for commands that are other programs, which ours are not. That takes 3 ms. */
const withoutSubprocesses: Plugin = {
  name: "without-subprocesses",
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:child_process$/ }, ({ importer }) =>
      importer.includes("commander") ? { path: "nothing", namespace: "unused" } : undefined,
    );
    onLoad({ filter: /./, namespace: "unused" }, () => ({ contents: "" }));
  },
};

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
    plugins: [onlyCommand(command), withoutSubprocesses],
    external: [...SLOW_WORK_PACKAGES, ...(NAMES_FUNCTIONS.includes(command) ? [] : [SOURCE_PARSER])],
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
  const hash = createHash("sha256");
  for (const command of QUICK_COMMANDS) hash.update(fs.readFileSync(`dist/quick/${command}.js`));
  await build({
    define: { BUILT_SCRIPTS: JSON.stringify(hash.digest("hex").slice(0, 16)), "import.meta.dirname": "__dirname" },
    entryPoints: ["lib/cli/start/launch.ts"],
    outfile: "dist/launch.cjs",
    bundle: true,
    platform: "node",
    format: "cjs",
    logLevel: "warning",
  });
}
