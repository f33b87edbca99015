// An app with a heavy package at start and lazy pages, built by each real bundler.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { scratchFolder } from "../../scripts/sample-apps";
import { buildWithEsbuild, buildWithWebpack, writeFiles } from "./bundlers";

const filler = (seed: string, length: number) =>
  createHash("shake256", { outputLength: length / 2 })
    .update(seed)
    .digest("hex");

/** `hours` is in one string of the help page. The orders and refunds pages share a table. */
export function lazyApp(hours = "8 to 18", more: Record<string, string> = {}) {
  const page = (name: string) =>
    `import { table } from "../table.js";\nexport const open = () => table("${name} ${filler(name, 400)}");\n`;
  return writeFiles(scratchFolder("lazy-app"), {
    "package.json": '{ "name": "lazy-app", "type": "module" }',
    "index.html": '<script type="module" src="/src/main.js"></script>',
    "node_modules/kit/package.json": '{ "name": "kit", "version": "1.0.0", "type": "module", "main": "index.js" }',
    "node_modules/kit/index.js": `export function show(text) { document.title = text + "${filler("kit", 60_000)}"; }\n`,
    "src/main.js": [
      'import { show } from "kit";',
      'show("Shop");',
      ...["help", "orders", "refunds"].map(
        (name) => `addEventListener("${name}", () => import("./pages/${name}.js").then((page) => show(page.open())));`,
      ),
    ].join("\n"),
    "src/table.js": `export function table(rows) { console.log(rows, "${filler("table", 30_000)}"); return rows; }\n`,
    "src/pages/help.js": `export const open = () => "Open from ${hours}";\n`,
    "src/pages/orders.js": page("orders"),
    "src/pages/refunds.js": page("refunds"),
    ...more,
  });
}

export async function withVite(root: string, build: import("vite").BuildOptions = {}) {
  await (
    await import("vite")
  ).build({ root, configFile: false, logLevel: "error", build: { sourcemap: true, ...build } });
  return path.join(root, "dist");
}

export const withWebpack = (bundler: "webpack" | "rspack", root: string, optimization = {}) =>
  buildWithWebpack(bundler, root, { optimization });

export async function withEsbuild(root: string, entryPoints = ["src/main.js"]) {
  const output = await buildWithEsbuild(root, { entryPoints });
  const main = fs.readdirSync(output).find((name) => /^main-.*\.js$/.test(name));
  return writeFiles(output, { "index.html": `<script type="module" src="/${main}"></script>` });
}

export async function withRollup(root: string, output: import("rollup").OutputOptions = {}) {
  const resolveId = (id: string) => (id === "kit" ? path.join(root, "node_modules/kit/index.js") : null);
  const { rollup } = await import("rollup");
  const bundle = await rollup({ input: path.join(root, "src/main.js"), plugins: [{ name: "kit", resolveId }] });
  const dir = path.join(root, "dist");
  await bundle.write({ dir, sourcemap: true, entryFileNames: "[name]-[hash].js", ...output });
  return dir;
}
