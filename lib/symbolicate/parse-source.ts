import { parse, type ParserPlugin } from "@babel/parser";
import type { Node } from "@babel/types";
import { extensionOf } from "../util/paths";

const COMPONENT_FILE = /^(vue|svelte|html|astro)$/;
const TYPESCRIPT_FILE = /^[cm]?ts$/;
/** With no extension at all, too. */
const SCRIPT_FILE = /^([cm]?[jt]sx?|vue|svelte|astro|)$/;
/** `@Component` or `@(a.b)`, but no ` * @param` of a comment. A wrong match only costs a second attempt. */
const DECORATOR = /(?<!\* )@[\w(]/;
// An attribute can hold a ">", as in Vue's `generic="T extends Record<string, unknown>"`.
const SCRIPT_TAG = /<!--|<script(?=[\s>])(?:[^>"']|"[^"]{0,2000}"|'[^']{0,2000}'){0,2000}>/g;
/** `type="application/ld+json"` or `type=importmap` in that tag. */
const DATA_SCRIPT = /type=["']?[\w/+]*(json|importmap)/;
/** Astro's script, between two fences at the very start. */
const FRONT_MATTER = /^(\s*---)([^]*?\n)---/;
/** `export type A = (b: B) => C` has an arrow, and no function. */
const TYPE_DECLARATION = /^\s*(export\s+)?(opaque\s+|declare\s+)?(type|interface|declare)\s/;
/** An arrow, the keyword, or the `) {` or `): Type {` of a method. */
const FUNCTION_HEAD = /=>|\bfunction\b|\)\s*(:[^=]*)?\{/;
/** A longer line is minified or generated, and is sure to hold a function. */
const LONGEST_REPAIRED_LINE = 2000;
const PROPOSALS: ParserPlugin[] = [
  "decoratorAutoAccessors",
  "deferredImportEvaluation",
  "deprecatedImportAssert",
  "exportDefaultFrom",
  "sourcePhaseImports",
];
// How much text may be parsed again for the sake of lines that the parser does not know.
const REPAIR_BUDGET = 8e6;
const MOST_REPAIRS = 40;

const blank = (text: string): string => text.replace(/[^\r\n]/g, " ");

/** Blanking all but the scripts of a component file keeps their positions. */
function scriptsOf(extension: string, text: string): string {
  const front = extension === "astro" ? FRONT_MATTER.exec(text) : null;
  let code = front ? blank(front[1]) + front[2] : "";
  const tags = new RegExp(SCRIPT_TAG);
  tags.lastIndex = code.length;
  for (let tag; (tag = tags.exec(text));) {
    const start = tags.lastIndex;
    const isComment = tag[0] === "<!--";
    const end = text.indexOf(isComment ? "-->" : "</script", start);
    if (end < 0) break;
    tags.lastIndex = end;
    if (!isComment && !DATA_SCRIPT.test(tag[0])) code += blank(text.slice(code.length, start)) + text.slice(start, end);
  }
  return code;
}

/** The sets of parser plugins to try, likeliest first. */
function dialectsOf(extension: string, code: string): ParserPlugin[][] {
  const languages: ParserPlugin[][] = [];
  const isTypeScript = TYPESCRIPT_FILE.test(extension);
  if (isTypeScript || COMPONENT_FILE.test(extension)) languages.push(["typescript"]);
  if (!isTypeScript) languages.push(["typescript", "jsx"], [["flow", { all: true }], "jsx"]);
  // Only the standard's decorators can follow `export`, and only the older ones can be any expression.
  const decorators: ParserPlugin[] = DECORATOR.test(code) ? ["decorators", "decorators-legacy"] : ["decorators"];
  return decorators.flatMap((kind) => languages.map((language) => [...language, kind, ...PROPOSALS]));
}

/** The program, or the index at which the parser gave up. */
function attempt(code: string, plugins: ParserPlugin[], errorRecovery: boolean): Node | number {
  try {
    return parse(code, { sourceType: "unambiguous", errorRecovery, attachComment: false, plugins }).program;
  } catch (error) {
    return (error as { pos?: number }).pos ?? 0;
  }
}

/**
 * The syntax tree of an original source, in whatever dialect. Null for another language. Leniently, syntax that the
 * parser does not know costs only its own line.
 */
export function parseSource(path: string, text: string, isLenient: boolean): Node | null {
  const extension = extensionOf(path);
  let code = COMPONENT_FILE.test(extension) ? scriptsOf(extension, text) : text;
  const dialects = dialectsOf(extension, code);
  const attempts = isLenient && SCRIPT_FILE.test(extension) ? MOST_REPAIRS : 0;
  let repairsLeft = Math.min(attempts, REPAIR_BUDGET / (code.length * dialects.length));
  for (;;) {
    let furthest = 0;
    for (const plugins of dialects) {
      const result = attempt(code, plugins, isLenient);
      if (typeof result !== "number") return result;
      furthest = Math.max(furthest, result);
    }
    const repaired = repairsLeft-- >= 1 ? withoutLineAt(code, furthest) : null;
    if (repaired === null) return null;
    code = repaired;
  }
}

/** Null if the line opens or closes something, or has a function on it, since names would then come out wrong. */
function withoutLineAt(code: string, index: number): string | null {
  const start = code.lastIndexOf("\n", index) + 1;
  const lineEnd = code.indexOf("\n", index);
  const end = lineEnd < 0 ? code.length : lineEnd;
  const line = code.slice(start, end);
  if (!line.trim() || line.length > LONGEST_REPAIRED_LINE) return null;
  const count = (pattern: RegExp): number => line.match(pattern)?.length ?? 0;
  const isBalanced = count(/[{([]/g) === count(/[})\]]/g);
  const mayHoldFunction = !TYPE_DECLARATION.test(line) && FUNCTION_HEAD.test(line);
  if (!isBalanced || mayHoldFunction) return null;
  return code.slice(0, start) + blank(line) + code.slice(end);
}
