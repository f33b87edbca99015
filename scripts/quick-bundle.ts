// The commands that read files and end, with their dependencies, as one script that V8 can keep compiled.
import fs from "node:fs";
import { build, type Plugin } from "esbuild";
import { QUICK_COMMANDS } from "../lib/cli/start/quick-commands";
import { licencesOf } from "./licences";

const COMMAND_FILE = /^\.\.\/commands\/([\w-]+)$/;

/** The other commands stay declared, for `--help`, but `launch.ts` never runs them from here. */
const onlyQuickCommands: Plugin = {
  name: "only-quick-commands",
  setup: ({ onResolve }) =>
    onResolve({ filter: COMMAND_FILE }, ({ path, kind }) => {
      const isQuick = QUICK_COMMANDS.includes(path.replace(COMMAND_FILE, "$1"));
      return kind === "dynamic-import" && !isQuick ? { path, external: true } : undefined;
    }),
};

/** esbuild leaves regular expressions as they are, and one wide character doubles the memory of a string. */
const asAscii = (code: string): string =>
  code.replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);

export async function buildQuickBundle(): Promise<void> {
  const { metafile, outputFiles } = await build({
    entryPoints: ["lib/cli/program.ts"],
    outfile: "dist/quick-script.js",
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
    plugins: [onlyQuickCommands],
    legalComments: "none",
    metafile: true,
    logLevel: "warning",
  });
  fs.writeFileSync(outputFiles[0].path, asAscii(outputFiles[0].text));
  fs.writeFileSync("dist/THIRD-PARTY-LICENSES.txt", licencesOf(metafile));
  await build({
    entryPoints: ["lib/cli/start/launch.ts"],
    outdir: "dist",
    bundle: true,
    platform: "node",
    format: "esm",
    logLevel: "warning",
  });
}
