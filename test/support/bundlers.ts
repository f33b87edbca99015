// The sample shop, built by each real bundler.
import fs from "node:fs";
import path from "node:path";
import { buildWithVite, checkOutShop, type Release } from "../../scripts/sample-apps";

export const BUNDLERS = ["webpack", "rspack", "vite", "esbuild"] as const;
export type Bundler = (typeof BUNDLERS)[number];

export function writeFiles(root: string, files: Record<string, string | Uint8Array>) {
  for (const [name, content] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), content);
  }
  return root;
}

export async function loadWebpack(bundler: "webpack" | "rspack") {
  return (
    bundler === "webpack" ? (await import("webpack")).default : (await import("@rspack/core")).rspack
  ) as typeof import("webpack");
}

export async function buildWithWebpack(
  bundler: "webpack" | "rspack",
  root: string,
  config: import("webpack").Configuration = {},
) {
  const output = path.join(root, "dist");
  const compiler = (await loadWebpack(bundler))({
    mode: "production",
    context: root,
    entry: "./src/main.js",
    devtool: "source-map",
    experiments: { css: true },
    ...config,
    output: { path: output, filename: "js/[name].[contenthash:8].js", ...config.output },
  });
  const stats = await new Promise<import("webpack").Stats | undefined>((resolve, reject) =>
    compiler.run((error, result) => (error ? reject(error) : resolve(result))),
  );
  await new Promise((resolve) => compiler.close(resolve));
  if (!stats || stats.hasErrors()) throw new Error(stats?.toString("errors-only"));
  fs.writeFileSync(path.join(output, "stats.json"), JSON.stringify(stats.toJson({ all: true, source: false })));
  return output;
}

export async function buildWithEsbuild(root: string, options: import("esbuild").BuildOptions = {}) {
  const { metafile } = await (
    await import("esbuild")
  ).build({
    absWorkingDir: root,
    entryPoints: ["src/main.js"],
    entryNames: "[name]-[hash]",
    outdir: "dist",
    bundle: true,
    splitting: true,
    format: "esm",
    minify: true,
    sourcemap: true,
    metafile: true,
    ...options,
  });
  if (metafile) fs.writeFileSync(path.join(root, "dist/meta.json"), JSON.stringify(metafile));
  return path.join(root, "dist");
}

/** Returns the output folder. */
export function buildShop(bundler: Bundler, release: Release = "v1") {
  const root = checkOutShop(release);
  if (bundler === "vite") return buildWithVite(root);
  return bundler === "esbuild" ? buildWithEsbuild(root) : buildWithWebpack(bundler, root);
}
