import { init, parse } from "es-module-lexer";
import { groupBy, unique } from "../util/collections";
import { shorten } from "../util/wording";

/** An import in an original source. */
export interface SourceImport {
  /** Of a glob or a template, only the part before the first wildcard. */
  specifier: string;
  isDynamic: boolean;
  /** `effects` is `import "a"`, and `glob` stands for every file that a pattern fits. */
  form: "names" | "namespace" | "effects" | "reexport" | "require" | "glob";
  /** The exports that it names, and the members that the source reads of a default or namespace import. */
  names: string[];
  line: number;
  /** The statement, on one line. */
  text: string;
}

interface Found extends Pick<SourceImport, "specifier" | "isDynamic"> {
  start: number;
  end: number;
  form?: SourceImport["form"];
}

const LONGEST_TEXT = 160;
const STYLE_FILE = /\.(s?css|sass|less)$/;
const COMPONENT_FILE = /\.(vue|svelte|astro|html|mdx)$/;

/** Only those that start a line: elsewhere `//` or `/*` may be in a string, such as a URL or a glob. */
const COMMENTS = /^[ \t]*\/\/.*$|^[ \t]*\/\*[^]*?(?:\*\/|$(?![^]))/gm;
/** `import a, { b } from "c"` or `export * from "c"`, but no `import type`. It follows a line's start, `;` or `<script>`. */
const STATIC_IMPORTS =
  /(?<=(?:^|[;>])[ \t]{0,80})(?:import|export)\b(?!\s+type\s+[\w${*])(?:[\w$*{},\s]{1,2000}?\bfrom)?\s*["']([^"'\n]+)["']/gm;
/** `import("./a")`, with any magic comments. A comment can end in one way only, or a row of them would backtrack. */
const DYNAMIC_IMPORTS = /(?<![.\w$])import\(\s*(?:\/\*(?:(?!\*\/).){0,200}\*\/\s*){0,8}["'`]([^"'`\n$]+)["'`]\s*\)?/g;
const REQUIRES = /(?<![.\w$])require\(\s*["']([^"'\n]+)["']\s*\)/g;
/** `@import url("a.css")` and Sass's `@use "~kit/a"` */
const STYLE_IMPORTS = /@(?:import|use|forward)\s+(?:url\(\s*)?["']~?([^"'\n]+)["']/g;
/** `import.meta.glob("./a/*.js")` and `require.context("./a")` */
const GLOBS =
  /(?:import\.meta\.(?:glob|webpackContext)|require\.context)(?:<[^>\n]{0,200}>)?\(\s*\[?\s*["'`]([^"'`*{\n]+)[^\n]{0,120}/g;
/** ``import(`./a/${name}.js`)`` and `require("./a/" + name)` */
const COMPUTED = /(?<![.\w$])(?:import|require)\(\s*(?:`([^`$\n]+)\$\{|["']([^"'\n]+)["']\s*\+)[^\n]{0,80}/g;
/** A glob with `{ eager: true }`, and any `require`, loads with its importer. */
const EAGER = /\beager\b|^require/;

const NAMED_LIST = /\{([^{}]*)\}/;
/** The `a` of `import a` and `import * as a`. */
const WHOLE_BINDING = /^import\s+(?:\*\s*as\s+)?([\w$]+)/;
/** `const a = ` or `const { a, b } = `, just before a `require`. */
const REQUIRED_BINDING = /(?:const|let|var)\s+(?:([\w$]+)|\{([^}]*)\})\s*=\s*$/;
const LONGEST_BINDING = 200;
/** In a statement on one line: `import "a"`, and `import a, * as b from "c"`. */
const BARE_IMPORT = /^import ?["']/;
const NAMESPACE_IMPORT = /^import[^"'{]*\*/;
/** `a.b`, but not the `b.c` of `a.b.c`, nor a file's name in a specifier such as `"./a.js"`. */
const MEMBER_READS = /(?<![.\w$/"'-])([\w$]+)\.([\w$]+)/g;
/** A prebuilt library has hundreds of imports in one huge file, and nobody is advised to edit it. */
const LONGEST_SEARCHED = 100_000;
/** `export async function a`, `export const a` or `export { a, b as c }` */
const EXPORTS = /\bexport\s*(?:(?:async\s+)?(?:function[\s*]+|(?:class|const|let|var)\s+)([\w$]+)|\{([^{}]*)\})/g;

/** What an original source imports. JSX, Flow and component files defeat the lexer, and are searched by pattern. */
export async function importsOfSource(path: string, text: string): Promise<SourceImport[]> {
  const found = STYLE_FILE.test(path) ? inStyles(text) : await inScript(path, text);
  const source = new SourceText(text);
  return found.sort((a, b) => a.start - b.start).map((each) => describe(each, source));
}

/** The names that a source exports, but for `default`. */
export function exportsOfSource(text: string): string[] {
  return [...text.matchAll(EXPORTS)].flatMap(
    ([, name, list]) => name ?? list.split(",").map((item) => item.trim().split(/\s+/).at(-1) ?? ""),
  );
}

const inStyles = (text: string): Found[] => matchesOf(STYLE_IMPORTS, withoutComments(text), false, "effects");

async function inScript(path: string, text: string): Promise<Found[]> {
  const lexed = COMPONENT_FILE.test(path) ? null : await lex(text);
  const hasMore = !lexed || ["require", "import(", "import.meta."].some((word) => text.includes(word));
  const code = hasMore ? withoutComments(text) : "";
  const globs = [...matchesOf(GLOBS, code, true, "glob"), ...matchesOf(COMPUTED, code, true, "glob")];
  for (const glob of globs) glob.isDynamic = !EAGER.test(code.slice(glob.start, glob.end));
  return [
    ...(lexed ?? [...matchesOf(STATIC_IMPORTS, code, false), ...matchesOf(DYNAMIC_IMPORTS, code, true)]),
    ...matchesOf(REQUIRES, code, false, "require"),
    ...globs,
  ];
}

/** Blanks them, so that all else keeps its place. */
const withoutComments = (text: string): string => text.replace(COMMENTS, (comment) => " ".repeat(comment.length));

function matchesOf(pattern: RegExp, code: string, isDynamic: boolean, form?: Found["form"]): Found[] {
  return [...code.matchAll(pattern)].map((match) => ({
    specifier: match[1] ?? match[2],
    isDynamic,
    form,
    start: match.index,
    end: match.index + match[0].length,
  }));
}

async function lex(text: string): Promise<Found[] | null> {
  if (!text.includes("import") && !text.includes("from")) return [];
  await init();
  try {
    return parse(text)[0].flatMap((found) => {
      if (found.type === "import-meta" || !found.specifier) return [];
      const isDynamic = found.type === "dynamic";
      const isErased = isDynamic ? found.glob || found.probablyTypeOnly : found.typeOnly;
      return isErased ? [] : { specifier: found.specifier, isDynamic, start: found.importStart, end: found.importEnd };
    });
  } catch {
    return null;
  }
}

function describe(found: Found, source: SourceText): SourceImport {
  const { specifier, isDynamic, start, end } = found;
  const statement = source.text.slice(start, end).replace(/\s+/g, " ");
  const form = found.form ?? (isDynamic ? "namespace" : formOf(statement));
  const { whole, list } = bindingsOf(found, statement, source.text);
  const names = [...(list ? namesListed(list) : []), ...(whole ? source.membersReadOf(whole) : [])];
  const text = shorten(statement, LONGEST_TEXT);
  return { specifier, isDynamic, form, names: unique(names), line: source.lineAt(start), text };
}

/** The variable that gets the whole module or its default, and the list in braces. */
function bindingsOf(
  { form, isDynamic, start }: Found,
  statement: string,
  text: string,
): { whole?: string; list?: string } {
  if (form === "require") {
    const [, whole, list] = REQUIRED_BINDING.exec(text.slice(Math.max(0, start - LONGEST_BINDING), start)) ?? [];
    return { whole, list };
  }
  return isDynamic ? {} : { whole: WHOLE_BINDING.exec(statement)?.[1], list: NAMED_LIST.exec(statement)?.[1] };
}

function formOf(statement: string): SourceImport["form"] {
  if (statement.startsWith("export")) return "reexport";
  if (BARE_IMPORT.test(statement)) return "effects";
  return NAMESPACE_IMPORT.test(statement) ? "namespace" : "names";
}

/** `a, b as c, type D` gives `a` and `b`. */
function namesListed(list: string): string[] {
  const items = list.split(",").map((item) => item.trim().split(/[\s:]+/));
  return items.filter((words) => words[0] && !(words[0] === "type" && words.length > 1)).map(([name]) => name);
}

/** Answers for all the imports of a source in one pass over its text. */
class SourceText {
  private line = 1;
  private lineEnd: number;
  private reads: Map<string, RegExpExecArray[]> | undefined;

  constructor(readonly text: string) {
    this.lineEnd = text.indexOf("\n");
  }

  /** Positions must be asked for in rising order. */
  lineAt(position: number): number {
    while (this.lineEnd >= 0 && this.lineEnd < position) {
      this.line++;
      this.lineEnd = this.text.indexOf("\n", this.lineEnd + 1);
    }
    return this.line;
  }

  membersReadOf(variable: string): string[] {
    if (this.text.length > LONGEST_SEARCHED) return [];
    this.reads ??= groupBy(this.text.matchAll(MEMBER_READS), ([, object]) => object);
    return this.reads.get(variable)?.map(([, , member]) => member) ?? [];
  }
}
