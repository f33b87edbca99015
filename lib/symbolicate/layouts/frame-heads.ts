// What stands before a frame's position: its function and its file, in each way that engines and tools write them.
import type { Notation } from "./stack-frame";

export interface Head {
  /** Where the frame starts in the text before the position. */
  start: number;
  name: string;
  file: string;
  notation?: Notation;
  isEvaluated?: boolean;
}

// "main.js", "main.js?v=2" or "index.bundle//&platform=ios".
export const SCRIPT = /\.(?:[cm]?[jt]sx?|bundle|jsbundle|hbc|wasm)(?:[?#&/]\S*)?$/i;
// "/", "\\server", "C:\" or "https:/". After such a start a file's name may have spaces.
export const PATH_START = /^(?:\/|\\\\|[a-z][\w+.-]*:[\\/]|address at )/i;
// V8's "at ", but not the end of a word, nor Hermes's "address at ".
const AT = /(?<=^|[\s"'`>|:,;[])(?<!address )at /g;
const EVALUATED = " (eval at ";
// A name as the last thing in a text. Few have a space in them.
const LAST_NAME =
  /(?:(?:global|eval|module) code|\(anonymous(?: function)?\)|(?:\b(?:get|set|new) )?(?:[^\s"'`=:,;|{}[\]]|\[[^\s[\]]*\])*)$/i;
const LONGEST_NAME = 300;
// Crashlytics for iOS: "0  ???  0x0 totalOf + 1 (main.jsbundle:1:2109:1)".
const SYMBOL_OFFSET = / \+ \d+$/;
// Consoles: Chrome's "f @ a.js:1", Safari's "f — a.js:1:2".
const CONSOLE_SEPARATOR = /\s[@—]\s/g;
// Firefox's console: "    f https://a.test/a.js:1:2".
const INDENTED_NAME = /^\s+(\S+) (?=[a-z-]+:\/\/\S+$)/;
// Sentry's page: "/a.js in f at line 1:2".
const SENTRY_PAGE = /(?<=^|\s)(\S+)(?: in (\S+))? at line $/;
const BEFORE_FILE = /[\s"'`=([<>,]/;
// "f@https:" or "f@": a log's "at" before a frame in the other notation.
const NAME_AND_SIGN = /^[^/\\]*@(?:[a-z-]+:|$)/;
// What stands before the "@" of "/node_modules/@scope/a.js" or "/npm/kit@1.0.0/a.js" is no function.
const PART_OF_PATH = /^\/|\/$|node_modules\/|\\/;
const SPACE_OR_QUOTE = /[\s"]/;
const QUOTE = /["']/;
// The start of a URL that runs to the end of the text.
const LAST_SCHEME = /\b[a-z-]{2,20}:\/\/(?=\S*$)/g;

const lastMatch = (text: string, pattern: RegExp): RegExpExecArray | undefined => [...text.matchAll(pattern)].at(-1);
const lastNameIn = (text: string): string => LAST_NAME.exec(text.slice(-LONGEST_NAME))?.[0] ?? "";

/** The parenthesis that is still open at the end of a text. A path can have its own: "Program Files (x86)". */
function openParenthesisIn(text: string): number {
  let depth = 0;
  for (let index = text.length - 1; index >= 0; index--) {
    if (text[index] === ")") depth++;
    else if (text[index] === "(" && depth-- === 0) return index;
  }
  return -1;
}

/** "at f (a.js", and as others rewrite it: Sentry's "at f(a.js", Crashlytics' "at .f(a.js", Safari's "f (a.js". */
export function headInParentheses(text: string): Head | null {
  const open = openParenthesisIn(text);
  if (open < 0) return null;
  const file = text.slice(open + 1);
  const evaluated = text.lastIndexOf(EVALUATED, open) < 0 ? -1 : text.indexOf(EVALUATED);
  const lead = text.slice(0, evaluated < 0 ? open : evaluated + 1);
  const at = lastMatch(lead, AT);
  if (at) {
    const name = lead.slice(at.index + at[0].length).replace(/^\./, "");
    const isRewritten = !name.endsWith(" ") && SCRIPT.test(file);
    return { start: at.index, name, file, notation: isRewritten ? undefined : "at", isEvaluated: evaluated >= 0 };
  }
  if (file.includes(" ") && !PATH_START.test(file)) return null;
  const named = lead.trimEnd().replace(SYMBOL_OFFSET, "");
  const name = lastNameIn(named);
  return { start: named.length - name.length, name, file };
}

/** From the most telling form to the least. */
export const headWithoutParentheses = (text: string): Head | null =>
  headOfSentryPage(text) ?? headAfterAt(text) ?? headWithSign(text) ?? bareHead(text);

function headOfSentryPage(text: string): Head | null {
  const match = text.endsWith(" at line ") ? SENTRY_PAGE.exec(text) : null;
  return match && { start: match.index, name: match[2] ?? "", file: match[1] };
}

/** "at a.js", where the function has no name. */
function headAfterAt(text: string): Head | null {
  const at = lastMatch(text, AT);
  if (!at) return null;
  const file = text.slice(at.index + at[0].length).replace(/^async /, "");
  const startsLine = !text.slice(0, at.index).trim();
  const isOneName = !file.includes(" ") || PATH_START.test(file) || startsLine;
  const hasSign = NAME_AND_SIGN.test(file);
  if (!file || !isOneName || hasSign || openParenthesisIn(file) >= 0) return null;
  return { start: at.index, name: "", file, notation: "at" };
}

/** "f@a.js", and the consoles' forms of it. */
function headWithSign(text: string): Head | null {
  const separator = lastMatch(text, CONSOLE_SEPARATOR);
  if (separator) {
    const lead = text.slice(0, separator.index).trimEnd();
    const name = lastNameIn(lead) || "?";
    return { start: Math.max(0, lead.length - name.length), name, file: text.slice(separator.index + 3).trim() };
  }
  // A URL can have an "@" too, as in "/node_modules/@scope/", so the first one that a location follows counts.
  for (let sign = text.indexOf("@"); sign >= 0; sign = text.indexOf("@", sign + 1)) {
    const file = text.slice(sign + 1);
    if (SPACE_OR_QUOTE.test(file) && !PATH_START.test(file)) continue;
    const name = lastNameIn(text.slice(0, sign));
    const isInPath = PART_OF_PATH.test(name);
    return isInPath ? null : { start: sign - name.length, name, file, notation: "@" };
  }
  return null;
}

/** "a.js" alone, as Safari has it for a function with no name. */
function bareHead(text: string): Head | null {
  const named = INDENTED_NAME.exec(text);
  if (named) return { start: 0, name: named[1], file: text.slice(named[0].length) };
  // What is left of "at f (a.js:1:23" may have lost digits too.
  if (lastMatch(text, AT) && openParenthesisIn(text) >= 0) return null;
  if (PATH_START.test(text.trimStart()) && !QUOTE.test(text)) return { start: 0, name: "", file: text.trimStart() };
  let start = text.length;
  // Parentheses and "=" can be part of a URL.
  const scheme = lastMatch(text, LAST_SCHEME);
  if (scheme) start = scheme.index;
  else while (start > 0 && !BEFORE_FILE.test(text[start - 1])) start--;
  return { start, name: "", file: text.slice(start) };
}
