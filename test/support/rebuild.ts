// Small apps that are built, changed and built again, to hold predictions to what bundlers really do.
import fs from "node:fs";
import path from "node:path";
import { analyze } from "../../lib/analysis/analyze";
import { BuildReader } from "../../lib/analysis/build-reader";
import type { BuildFile } from "../../lib/formats/build-file";
import { analyzeCode } from "../../lib/graph/savings/analyze-code";
import { nodeHost } from "../../lib/node/host";
import { readBuild } from "../../lib/node/read-build";
import type { Report } from "../../lib/report/types";
import { buildWithVite, scratchFolder } from "../../scripts/sample-apps";
import { buildWithEsbuild, buildWithWebpack, type Bundler, writeFiles } from "./bundlers";

export type App = Record<string, string>;

/** Text that compresses about as badly as real messages do, and differs by seed. */
export function prose(seed: number, bytes: number) {
  let [state, text] = [seed * 7919 + 1, ""];
  while (text.length < bytes) text += `${((state = (state * 48271) % 2147483647) % 46656).toString(36)} of the `;
  return JSON.stringify(text);
}

export async function buildApp(bundler: Bundler, app: App, config: object = {}) {
  const root = writeFiles(scratchFolder(`app-${bundler}`), {
    "package.json": '{ "name": "app" }',
    "index.html": '<script type="module" src="/src/main.js"></script>',
    ...app,
  });
  const alias = { "@": path.join(root, "src") };
  if (bundler === "vite") return buildWithVite(root);
  if (bundler === "esbuild") return buildWithEsbuild(root, config);
  return buildWithWebpack(bundler, root, { resolve: { alias }, ...config });
}

export const reportOn = async (folder: string) => analyze(await readBuild(folder), nodeHost);

/** Takes away the bundler's own account of the imports, and leaves a page that says what loads at start. */
export async function withoutStats(folder: string) {
  const { entries } = await reportOn(folder);
  for (const name of ["stats.json", "meta.json"]) fs.rmSync(path.join(folder, name), { force: true });
  const scripts = entries[0].initialFiles.map((file) => `<script type="module" src="/${file}"></script>`);
  if (!fs.existsSync(path.join(folder, "index.html"))) writeFiles(folder, { "index.html": scripts.join("") });
  return folder;
}

export async function analysisOf(build: string | BuildFile[]) {
  const files = typeof build === "string" ? await readBuild(build) : build;
  const report = await analyze(files, nodeHost);
  return { report, graph: await analyzeCode(new BuildReader(report, files, nodeHost), nodeHost) };
}

/** By what share a promise misses, beyond the bytes that the call of a feature and shorter names account for. */
export const errorOf = (promised: number, real: number, slack = 400) =>
  Math.max(0, Math.abs(promised - real) - slack) / Math.max(Math.abs(real), slack);

/** What a change took off the initial load. */
export const savedBetween = (before: Report, after: Report, metric: "bytes" | "gzip" = "bytes") =>
  (before.initial?.[metric] ?? NaN) - (after.initial?.[metric] ?? NaN);
