// The command without the server, as an npm tarball with no dependencies.
import fs from "node:fs";
import path from "node:path";
import { build, type BuildOptions, type Metafile, type Plugin } from "esbuild";
import { fileInMemory } from "../lib/formats/build-file";
import { packArchive } from "../lib/formats/pack";
import { licencesOf } from "./licences";

/** What only the full package has. Whatever imports one of these is left out with it. */
const FULL_PACKAGE_ONLY = [/^lib\/server\//, /^playwright-core(\/|$)/];
const STAND_IN = "lib/cli/light/needs-full-package.ts";

/** Dependencies that are CommonJS call `require` for Node's own modules. */
const WITH_REQUIRE =
  'import { createRequire as __createRequire } from "node:module"; const require = __createRequire(import.meta.url);';

/** The source files and packages that cannot be loaded without something of the full package's. */
function needingFullPackage({ inputs }: Metafile): Set<string> {
  const importers = new Map<string, string[]>();
  for (const [file, { imports }] of Object.entries(inputs))
    for (const { path: imported, kind } of imports) {
      if (!importers.has(imported)) importers.set(imported, []);
      if (kind !== "dynamic-import") importers.get(imported)?.push(file);
    }
  const found = new Set([...importers.keys()].filter((name) => FULL_PACKAGE_ONLY.some((only) => only.test(name))));
  // Iterating a set also visits what is added meanwhile.
  for (const name of found) for (const importer of importers.get(name) ?? []) found.add(importer);
  return found;
}

/** Each command is loaded by an `import()`. One of a file that is left out loads an explanation in its place. */
function withStandIns({ inputs }: Metafile, leftOut: Set<string>): Plugin {
  return {
    name: "stand-ins",
    setup: ({ onResolve }) =>
      onResolve({ filter: /./ }, ({ importer, path: written, kind }) => {
        if (kind !== "dynamic-import") return undefined;
        const imports = inputs[path.relative(".", importer).replaceAll(path.sep, "/")]?.imports ?? [];
        const target = imports.find((each) => (each.original ?? each.path) === written);
        return target && leftOut.has(target.path) ? { path: path.resolve(STAND_IN) } : undefined;
      }),
  };
}

/** Bundles `nodeBundle`'s entries with their dependencies, and packs them with what else `dist` holds for them. */
export async function packLightPackage(nodeBundle: BuildOptions, tarball: string): Promise<void> {
  const { metafile: whole } = await build({ ...nodeBundle, write: false, metafile: true });
  const leftOut = needingFullPackage(whole);
  const entries = Object.entries(nodeBundle.entryPoints as Record<string, string>);
  const { outputFiles, metafile } = await build({
    ...nodeBundle,
    entryPoints: {
      ...Object.fromEntries(entries.filter(([, source]) => !leftOut.has(source))),
      "under-npx": "lib/cli/light/under-npx.ts",
    },
    packages: "bundle",
    plugins: [...(nodeBundle.plugins ?? []), withStandIns(whole, leftOut)],
    banner: { js: WITH_REQUIRE },
    // Names stay, so that a stack trace in a bug report can be read.
    minifyWhitespace: true,
    write: false,
    metafile: true,
  });

  const { name, version, description, bugs, type, engines, exports } = JSON.parse(
    fs.readFileSync("package.json", "utf8"),
  ) as Record<string, unknown>;
  const declarations = fs
    .readdirSync("dist/types", { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".d.ts"));
  const copied = [
    "docs/cli.md",
    "dist/standalone.js",
    "dist/standalone.css",
    ...declarations.map((file) => `dist/types/${file}`),
  ];
  const bin = { chunkscope: "bin/chunkscope.mjs" };
  const contents: [string, string | Uint8Array][] = [
    ["package.json", JSON.stringify({ name, version, description, bugs, type, engines, bin, exports }, null, 2)],
    [bin.chunkscope, '#!/usr/bin/env node\nimport "../dist/under-npx.js";\nimport "../dist/cli.js";\n'],
    ["THIRD-PARTY-LICENSES.txt", licencesOf(Object.keys(metafile.inputs))],
    ...outputFiles.map((file): [string, Uint8Array] => [path.relative(".", file.path), file.contents]),
    ...copied.sort().map((file): [string, Uint8Array] => [file, fs.readFileSync(file)]),
  ];
  const files = contents.map(([file, content]) =>
    fileInMemory(`package/${file.replaceAll(path.sep, "/")}`, Buffer.from(content)),
  );
  fs.writeFileSync(tarball, Buffer.from(await new Response(packArchive(files)).arrayBuffer()));
}
