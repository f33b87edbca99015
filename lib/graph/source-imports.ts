import { init, parse } from "es-module-lexer";
import { unique } from "../util/collections";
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

const COMMENTS = /^[ \t]*\/\/.*$|^[ \t]*\/\*[^]*?(?:\*\/|$(?![^]))/gm;
// After the start of a line, a `;`, or a component's `<script>`.
const STATIC_IMPORTS =
  /(?<=(?:^|[;>])[ \t]{0,80})(?:import|export)\b(?!\s+type\s+[\w${*])(?:[\w$*{},\s]{1,2000}?\bfrom)?\s*["']([^"'\n]+)["']/gm;
const DYNAMIC_IMPORTS = /(?<![.\w$])import\(\s*(?:\/\*[^\n]{0,200}?\*\/\s*)*["'`]([^"'`\n$]+)["'`]\s*\)?/g;
const REQUIRES = /(?<![.\w$])require\(\s*["']([^"'\n]+)["']\s*\)/g;
const STYLE_IMPORTS = /@(?:import|use|forward)\s+(?:url\(\s*)?["']~?([^"'\n]+)["']/g;
/** `import.meta.glob("./a/*.js")` and `require.context("./a")` */
const GLOBS =
  /(?:import\.meta\.(?:glob|webpackContext)|require\.context)(?:<[^>\n]{0,200}>)?\(\s*\[?\s*["'`]([^"'`*{\n]+)[^\n]{0,120}/g;
/** ``import(`./a/${name}.js`)`` and `require("./a/" + name)` */
const COMPUTED = /(?<![.\w$])(?:import|require)\(\s*(?:`([^`$\n]+)\$\{|["']([^"'\n]+)["']\s*\+)[^\n]{0,80}/g;
const EAGER = /\beager\b|^require/;

const NAMED_LIST = /\{([^}]*)\}/;
const WHOLE_BINDING = /^import\s+(?:\*\s*as\s+)?([\w$]+)/;
const REQUIRED_BINDING = /(?:const|let|var)\s+(?:([\w$]+)|\{([^}]*)\})\s*=\s*$/;

/** What an original source imports. JSX, Flow and component files defeat the lexer, and are searched by pattern. */
export async function importsOfSource(path: string, text: string): Promise<SourceImport[]> {
  const found = STYLE_FILE.test(path) ? inStyles(text) : await inScript(path, text);
  let [line, counted] = [1, 0];
  return found
    .sort((a, b) => a.start - b.start)
    .map((each) => {
      for (let at; (at = text.indexOf("\n", counted)) >= 0 && at < each.start; counted = at + 1) line++;
      counted = Math.max(counted, each.start);
      return describe(each, text, line);
    });
}

const EXPORTS = /\bexport\s*(?:(?:async\s+)?(?:function[\s*]+|(?:class|const|let|var)\s+)([\w$]+)|\{([^{}]*)\})/g;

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

function describe(
  { specifier, isDynamic, start, end, form: known }: Found,
  source: string,
  line: number,
): SourceImport {
  const statement = source.slice(start, end).replace(/\s+/g, " ");
  const form = known ?? (isDynamic ? "namespace" : formOf(statement));
  const required = form === "require" ? REQUIRED_BINDING.exec(source.slice(Math.max(0, start - 200), start)) : null;
  const listed = form === "require" ? required?.[2] : !isDynamic && NAMED_LIST.exec(statement)?.[1];
  const binding = required?.[1] ?? WHOLE_BINDING.exec(statement)?.[1];
  const names = [...(listed ? namesListed(listed) : []), ...(binding ? membersRead(binding, source) : [])];
  return { specifier, isDynamic, form, names: unique(names), line, text: shorten(statement, LONGEST_TEXT) };
}

function formOf(statement: string): SourceImport["form"] {
  if (statement.startsWith("export")) return "reexport";
  if (/^import ?["']/.test(statement)) return "effects";
  return /^import[^"'{]*\*/.test(statement) ? "namespace" : "names";
}

/** `a, b as c, type D` gives `a` and `b`. */
function namesListed(list: string): string[] {
  const items = list.split(",").map((item) => item.trim().split(/[\s:]+/));
  return items.filter((words) => words[0] && !(words[0] === "type" && words.length > 1)).map(([name]) => name);
}

/** A prebuilt library has hundreds of imports in one huge file, and nobody is advised to edit it. */
const LONGEST_SEARCHED = 100_000;

function membersRead(binding: string, source: string): string[] {
  if (source.length > LONGEST_SEARCHED) return [];
  const pattern = new RegExp(String.raw`(?<![.\w$/"'-])${binding.replaceAll("$", "\\$")}\.([\w$]+)`, "g");
  return [...source.matchAll(pattern)].map(([, member]) => member);
}
