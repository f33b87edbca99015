import { createHash } from "node:crypto";
import fs from "node:fs/promises";
import path from "node:path";
import { BuildReader } from "../../analysis/build-reader";
import type { StandaloneComparison, StandaloneData } from "../../api/standalone";
import { buildImportGraph } from "../../graph/build-graph";
import { nodeHost } from "../../node/host";
import { packageRoot } from "../../node/package-root";
import { explained } from "../../node/read-input";
import type { AnalyzedBuild } from "./analyze-build";

/** One file that shows a build's sizes and imports. */
export async function writeHtml(location: string, name: string, { report, files }: AnalyzedBuild): Promise<void> {
  await writePage(location, {
    name,
    report,
    imports: await buildImportGraph(new BuildReader(report, files, nodeHost)),
  });
}

export const writeComparisonHtml = (location: string, comparison: StandaloneComparison): Promise<void> =>
  writePage(location, comparison);

/** The page holds no source text, and its policy allows no request. */
async function writePage(location: string, content: StandaloneData): Promise<void> {
  const [script, style] = await Promise.all(
    ["js", "css"].map((kind) => fs.readFile(path.join(packageRoot, `dist/standalone.${kind}`), "utf8")),
  );
  const data = JSON.stringify(content).replaceAll("<", "\\u003c");
  const policy = `default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src 'sha256-${createHash("sha256").update(script).digest("base64")}'`;
  const html = `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width">
<meta http-equiv="content-security-policy" content="${policy}">
<style>${style}</style>
<body>
<script type="application/json" id="build">${data}</script>
<script type="module">${script}</script>
`;
  await explained(
    location,
    fs.mkdir(path.dirname(location), { recursive: true }).then(() => fs.writeFile(location, html)),
  );
}
