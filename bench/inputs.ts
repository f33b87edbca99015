import fs from "node:fs";
import path from "node:path";
import { build } from "esbuild";

// Not in node_modules, where the paths of installed sources would lose that name.
export const WORK = path.resolve(".scratch/bench");

export function emptyFolder(name: string): string {
  const folder = path.join(WORK, name);
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder, { recursive: true });
  return folder;
}

const LIBRARIES = [
  "monaco-editor",
  "typescript",
  "d3",
  "date-fns",
  "date-fns/locale",
  "lodash-es",
  "lucide-react",
  "react-dom/client",
  "zod",
];

/** One minified bundle of the project's own dependencies. */
export async function largeBuild(): Promise<string> {
  const folder = path.join(WORK, "large");
  if (fs.existsSync(path.join(folder, "main.js.map"))) return folder;
  const contents = LIBRARIES.map((name, index) => `export * as library${index} from "${name}";`).join("\n");
  const { metafile } = await build({
    stdin: { contents, resolveDir: "." },
    outfile: path.join(folder, "main.js"),
    bundle: true,
    minify: true,
    sourcemap: true,
    metafile: true,
    format: "esm",
    loader: { ".css": "empty" },
    logLevel: "error",
  });
  fs.writeFileSync(`${folder}.meta.json`, JSON.stringify(metafile));
  return folder;
}

export function largestBundleIn(folder: string): string {
  const bundles = fs
    .readdirSync(folder, { recursive: true, encoding: "utf8" })
    .map((name) => path.resolve(folder, name))
    .filter((file) => file.endsWith(".js") && fs.existsSync(`${file}.map`));
  if (!bundles.length) throw new Error(`${folder} has no script with a map beside it.`);
  return bundles.sort((a, b) => fs.statSync(b).size - fs.statSync(a).size)[0];
}

/** Chunks of about 150 kB each, made by esbuild from slices of a library. */
export async function manyChunks(count: number): Promise<string> {
  const [folder, sources] = [emptyFolder("chunks"), emptyFolder("chunk-sources")];
  const locales = fs.readdirSync("node_modules/date-fns/locale").filter((name) => /^[a-z]{2}(-\w+)?\.js$/.test(name));
  const entryPoints = Array.from({ length: count }, (_, chunk) => {
    const entry = path.join(sources, `page${chunk}.js`);
    const imports = Array.from(
      { length: 20 },
      (_, index) =>
        `export * as l${index} from "date-fns/locale/${locales[(chunk + index * 3) % locales.length].slice(0, -3)}";`,
    );
    fs.writeFileSync(entry, [...imports, `export const page = ${chunk};`].join("\n"));
    return entry;
  });
  await build({
    entryPoints,
    entryNames: "chunk-[name]",
    outdir: folder,
    bundle: true,
    minify: true,
    sourcemap: true,
    format: "esm",
  });
  return folder;
}

/** So many lazy chunks, each with its own copy of some packages, and an entry that loads them. */
export async function splitBuild(count: number, packages: string[]): Promise<string> {
  const [folder, sources] = [emptyFolder("split"), emptyFolder("split-sources")];
  const libraries = packages.map((name, index) => `export * as l${index} from "${name}";`);
  const names = Array.from({ length: count }, (_, index) => `page${index}.js`);
  for (const name of names)
    fs.writeFileSync(
      path.join(sources, name),
      [`export { show } from "./main.js";`, ...libraries, `export const name = "${name}";`].join("\n"),
    );
  const loads = names.map((name) => `() => import("./${name}")`);
  fs.writeFileSync(path.join(sources, "main.js"), `export const show = (page) => [${loads.join()}][page]();`);
  await build({
    entryPoints: [...names, "main.js"].map((name) => path.join(sources, name)),
    outdir: folder,
    bundle: true,
    plugins: [
      {
        name: "chunks-stay-apart",
        setup: ({ onResolve }) =>
          onResolve({ filter: /^\.\/(main|page\d+)\.js$/ }, ({ resolveDir }) =>
            resolveDir === sources ? { external: true } : undefined,
          ),
      },
    ],
    minify: true,
    sourcemap: true,
    format: "esm",
  });
  return folder;
}

/** A bundle with one line for each module, in three levels of folders. */
export function manyModules(count: number): string {
  const folder = emptyFolder("modules");
  const sources = Array.from(
    { length: count },
    (_, index) => `node_modules/p${index % 400}/d${index % 7}/m${index}.js`,
  );
  fs.writeFileSync(
    path.join(folder, "main.js"),
    sources.map((_, index) => `m${index}=${"1".repeat(1 + ((index * 7919) % 300))};`).join("\n"),
  );
  fs.writeFileSync(
    path.join(folder, "main.js.map"),
    JSON.stringify({ version: 3, sources, names: [], mappings: `AAAA${";ACAA".repeat(count - 1)}` }),
  );
  return folder;
}
