import fs from "node:fs";
import path from "node:path";

export type Release = "v1" | "v2";

/** An empty folder inside the project, where bundlers can find its packages. */
export function scratchFolder(name: string): string {
  fs.mkdirSync(".scratch", { recursive: true });
  return path.resolve(fs.mkdtempSync(`.scratch/${name}-`));
}

/** A copy of the sample shop to build in. The second release is the first with some files laid over it. */
export function checkOutShop(release: Release): string {
  const root = scratchFolder(`shop-${release}`);
  fs.cpSync("sample/shop", root, { recursive: true });
  if (release === "v2") fs.cpSync("sample/shop-v2", root, { recursive: true });
  fs.writeFileSync(path.join(root, "package.json"), JSON.stringify({ name: "shop", type: "module" }));
  return root;
}

/** Returns the output folder. */
export async function buildWithVite(root: string): Promise<string> {
  const { build } = await import("vite");
  const define = { "process.env.NODE_ENV": '"production"' };
  await build({
    root,
    base: "./",
    configFile: false,
    logLevel: "error",
    define,
    build: { sourcemap: true, manifest: true },
  });
  return path.join(root, "dist");
}
