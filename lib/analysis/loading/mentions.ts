import type { BuildFile } from "../../formats/build-file";
import { decodeText } from "../../sourcemap/encoding";
import { groupBy } from "../../util/collections";
import { baseName } from "../../util/paths";

const SCRIPT_NAME_END = /\.m?js\b/g;
const NAME_CHARACTER = /[\w.@~$-]/;
const LONGEST_NAME = 255;

/** Some scripts, and all whose file names they spell, and so on. It finds chunks that no `import` names. */
export async function withMentioned(starts: string[], scripts: readonly BuildFile[]): Promise<Set<string>> {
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
