import type { BuildFile } from "../../formats/build-file";
import { decodeText } from "../../sourcemap/encoding";
import { groupBy } from "../../util/collections";
import { baseName } from "../../util/paths";

// What tools put into the names of all their second builds: "index-legacy-HASH.js", "5-es5.HASH.js".
const LEGACY_MARK = /[-.](legacy|es5)[-.]/;
const SCRIPT_NAME_END = /\.m?js\b/g;
const NAME_CHARACTER = /[\w.@~$-]/;
const LONGEST_NAME = 255;

/**
 * The scripts that only a browser without ES modules loads: the `nomodule` ones, and the chunks that they alone lead to.
 * Those are no ES modules, so a chunk counts if one of them spells its name, or if it has the mark that they all have.
 */
export async function findLegacyFiles(
  nomodule: readonly string[],
  modern: ReadonlySet<string>,
  scripts: readonly BuildFile[],
): Promise<Set<string>> {
  const roots = nomodule.filter((path) => !modern.has(path));
  if (!roots.length) return new Set();
  const marked = roots.some((path) => LEGACY_MARK.test(baseName(path)))
    ? scripts.map(({ path }) => path).filter((path) => LEGACY_MARK.test(baseName(path)) && !modern.has(path))
    : [];
  const legacy = await withMentioned([...roots, ...marked], scripts);
  // Both builds can name one file, such as a worker.
  if (legacy.size > roots.length) for (const path of await withMentioned([...modern], scripts)) legacy.delete(path);
  return new Set([...roots, ...legacy]);
}

async function withMentioned(starts: string[], scripts: readonly BuildFile[]): Promise<Set<string>> {
  const byName = groupBy(scripts, ({ path }) => baseName(path));
  const byPath = new Map(scripts.map((script) => [script.path, script]));
  const found = new Set(starts);
  for (const path of found) {
    const text = decodeText((await byPath.get(path)?.read()) ?? new Uint8Array());
    for (const name of scriptNamesIn(text)) for (const script of byName.get(name) ?? []) found.add(script.path);
  }
  return found;
}

function* scriptNamesIn(text: string): Generator<string> {
  for (const { 0: ending, index } of text.matchAll(SCRIPT_NAME_END)) {
    let start = index;
    while (start > 0 && index - start < LONGEST_NAME && NAME_CHARACTER.test(text[start - 1])) start--;
    yield text.slice(start, index) + ending;
  }
}
