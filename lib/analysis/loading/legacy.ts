import type { BuildFile } from "../../formats/build-file";
import { unique } from "../../util/collections";
import { baseName } from "../../util/paths";
import { Mentions } from "./mentions";

// What tools put into the names of all their second builds: "index-legacy-HASH.js", "5-es5.HASH.js".
const LEGACY_MARK = /[-.](legacy|es5)[-.]/;

/**
 * The scripts that only a browser without ES modules loads: the `nomodule` ones, and the chunks that they alone lead to.
 * Those are no ES modules, so a chunk counts if one of them spells its name, or if it has the mark that they all have.
 */
export async function findLegacyFiles(
  nomodule: readonly string[],
  modern: ReadonlySet<string>,
  scripts: readonly BuildFile[],
): Promise<Set<string>> {
  const roots = unique(nomodule).filter((path) => !modern.has(path));
  if (!roots.length) return new Set();
  const marked = roots.some((path) => LEGACY_MARK.test(baseName(path)))
    ? scripts.map(({ path }) => path).filter((path) => LEGACY_MARK.test(baseName(path)) && !modern.has(path))
    : [];
  const mentions = new Mentions(scripts);
  const legacy = await mentions.from([...roots, ...marked]);
  // Both builds can name one file, such as a worker.
  if (legacy.size > roots.length) for (const path of await mentions.from(modern)) legacy.delete(path);
  return new Set([...roots, ...legacy]);
}
