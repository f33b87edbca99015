import { existsSync, readFileSync } from "node:fs";
import path from "node:path";

function findRoot(folder: string): string {
  return existsSync(path.join(folder, "package.json")) || folder === path.dirname(folder)
    ? folder
    : findRoot(path.dirname(folder));
}

/** Where Chunkscope is installed, whether this runs from source or from `dist`. */
export const packageRoot = findRoot(import.meta.dirname);

export const packageVersion = (): string =>
  (JSON.parse(readFileSync(path.join(packageRoot, "package.json"), "utf8")) as { version: string }).version;
