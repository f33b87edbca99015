import type { BuildFile } from "../../formats/build-file";
import { decodeText } from "../../sourcemap/encoding";
import { getOrCreate, groupBy, unique } from "../../util/collections";
import { baseName } from "../../util/paths";

const SCRIPT_NAME_END = /\.m?js\b/g;
const NAME_CHARACTER = /[\w.@~$-]/;
const LONGEST_NAME = 255;

/** Scripts that spell each other's file names. It finds chunks that no `import` names, and reads each script once. */
export class Mentions {
  private readonly byName: Map<string, BuildFile[]>;
  private readonly byPath: Map<string, BuildFile>;
  private readonly namesIn = new Map<string, string[]>();

  constructor(scripts: readonly BuildFile[]) {
    this.byName = groupBy(scripts, ({ path }) => baseName(path));
    this.byPath = new Map(scripts.map((script) => [script.path, script]));
  }

  /** Some scripts, and all whose file names they spell, and so on. */
  async from(starts: Iterable<string>): Promise<Set<string>> {
    const found = new Set(starts);
    const followed = new Set<string>();
    for (const path of found) {
      for (const name of await this.read(path)) {
        if (followed.has(name)) continue;
        followed.add(name);
        for (const script of this.byName.get(name) ?? []) found.add(script.path);
      }
    }
    return found;
  }

  /** Those of `starts` from which mentions lead to none of `ends`. */
  async notLeadingTo(starts: readonly string[], ends: ReadonlySet<string>): Promise<string[]> {
    const reached = [...(await this.from(starts))];
    const spellers = new Map<string, string[]>();
    for (const path of reached)
      for (const name of await this.read(path)) getOrCreate(spellers, name, (): string[] => []).push(path);
    const leading = new Set(reached.filter((path) => ends.has(path)));
    for (const path of leading) {
      for (const speller of spellers.get(baseName(path)) ?? []) leading.add(speller);
      // Other scripts of this name need not go through them again.
      spellers.delete(baseName(path));
    }
    return starts.filter((path) => !leading.has(path));
  }

  private async read(path: string): Promise<string[]> {
    let names = this.namesIn.get(path);
    if (!names) {
      const text = decodeText((await this.byPath.get(path)?.read()) ?? new Uint8Array());
      names = unique(scriptNamesIn(text)).filter((name) => this.byName.has(name));
      this.namesIn.set(path, names);
    }
    return names;
  }
}

function* scriptNamesIn(text: string): Generator<string> {
  for (const { 0: ending, index } of text.matchAll(SCRIPT_NAME_END)) {
    let start = index;
    while (start > 0 && index - start < LONGEST_NAME && NAME_CHARACTER.test(text[start - 1])) start--;
    yield text.slice(start, index) + ending;
  }
}
