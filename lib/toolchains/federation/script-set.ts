import { getOrCreate } from "../../util/collections";
import { PathIndex } from "../../util/path-index";
import { Script } from "./script";
import { unwrapEvals } from "./unwrap-evals";

// A tree and its scopes take about a hundred times the memory of the text.
const LONGEST_SCRIPT = 8e6;
const MOST_TEXT_PARSED = 16e6;

/** The last characters of a script's name, which mostly hold its hash. */
const NAME_END_LENGTH = 11;
const SCRIPT_EXTENSION = /\.m?js/g;

/** What a set shares with the sets that are taken from it. A script is null if it could not be parsed. */
interface Parsed {
  scripts: Map<string, Script | null>;
  textLength: number;
}

/** A build's scripts. Parsing is slow, so a reader first searches their text for the few that matter. */
export class ScriptSet {
  private readonly index: PathIndex;
  private byNameEnd: Map<string, Set<string>> | undefined;

  constructor(
    private readonly texts: ReadonlyMap<string, string>,
    private readonly parsed: Parsed = { scripts: new Map(), textLength: 0 },
  ) {
    this.index = new PathIndex(texts.keys());
  }

  get paths(): string[] {
    return [...this.texts.keys()];
  }

  /** Those that were asked for, and are not JavaScript or are too large. */
  get unreadable(): string[] {
    return this.paths.filter((path) => this.parsed.scripts.get(path) === null);
  }

  only(isWanted: (path: string) => boolean): ScriptSet {
    return new ScriptSet(new Map([...this.texts].filter(([path]) => isWanted(path))), this.parsed);
  }

  textOf(path: string): string {
    return this.texts.get(path) ?? "";
  }

  /** The script that a URL or an import's specifier means. */
  resolve(reference: string, from: string): string | undefined {
    return this.index.resolve(reference, from);
  }

  pathsWith(clue: string | RegExp): string[] {
    return this.paths.filter((path) => {
      const text = this.textOf(path);
      return typeof clue === "string" ? text.includes(clue) : clue.test(text);
    });
  }

  /** Parses the scripts whose text holds a clue. */
  with(clue: string | RegExp): Script[] {
    return this.pathsWith(clue).flatMap((path) => this.parse(path) ?? []);
  }

  /** The scripts that may spell the name of a script. Asking for each of thousands takes one pass over the text. */
  naming(name: string): Script[] {
    if (name.length < NAME_END_LENGTH || !/\.m?js$/.test(name)) return this.with(name);
    const likely = (this.byNameEnd ??= this.indexNameEnds()).get(name.slice(-NAME_END_LENGTH)) ?? [];
    return [...likely].flatMap((path) => this.parse(path) ?? []);
  }

  parse(path: string | undefined): Script | null {
    if (path === undefined || !this.texts.has(path)) return null;
    return getOrCreate(this.parsed.scripts, path, () => {
      const text = this.textOf(path);
      const fits = text.length <= LONGEST_SCRIPT && this.parsed.textLength + text.length <= MOST_TEXT_PARSED;
      const script = fits ? tryParsing(path, text) : null;
      this.parsed.textLength += script?.text.length ?? 0;
      return script;
    });
  }

  private indexNameEnds(): Map<string, Set<string>> {
    const index = new Map<string, Set<string>>();
    for (const [path, text] of this.texts) {
      for (const { 0: extension, index: at } of text.matchAll(SCRIPT_EXTENSION)) {
        const end = at + extension.length;
        getOrCreate(index, text.slice(end - NAME_END_LENGTH, end), () => new Set<string>()).add(path);
      }
    }
    return index;
  }
}

function tryParsing(path: string, text: string): Script | null {
  try {
    return unwrapEvals(new Script(path, text));
  } catch (error) {
    // A RangeError comes of code that is nested too deeply.
    if (error instanceof SyntaxError || error instanceof RangeError) return null;
    throw error;
  }
}

/** For text that goes into a pattern. */
export const escapePattern = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
