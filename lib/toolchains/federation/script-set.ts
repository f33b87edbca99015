import { sumOf } from "../../util/collections";
import { PathIndex } from "../../util/path-index";
import { Script } from "./script";
import { unwrapEvals } from "./unwrap-evals";

// A tree and its scopes take about a hundred times the memory of the text.
const LONGEST_SCRIPT = 8e6;
const MOST_TEXT_PARSED = 16e6;

/** A build's scripts. Parsing is slow, so a reader first searches their text for the few that matter. */
export class ScriptSet {
  private readonly index: PathIndex;

  constructor(
    private readonly texts: ReadonlyMap<string, string>,
    private readonly parsed: Map<string, Script | null> = new Map(),
  ) {
    this.index = new PathIndex(texts.keys());
  }

  get paths(): string[] {
    return [...this.texts.keys()];
  }

  /** Those that were asked for, and are not JavaScript or are too large. */
  get unreadable(): string[] {
    return this.paths.filter((path) => this.parsed.get(path) === null);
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

  parse(path: string | undefined): Script | null {
    if (path === undefined || !this.texts.has(path)) return null;
    if (!this.parsed.has(path)) this.parsed.set(path, this.fits(path) ? tryParsing(path, this.textOf(path)) : null);
    return this.parsed.get(path) ?? null;
  }

  private fits(path: string): boolean {
    const { length } = this.textOf(path);
    const held = sumOf(this.parsed.values(), (script) => script?.text.length ?? 0);
    return length <= LONGEST_SCRIPT && held + length <= MOST_TEXT_PARSED;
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
