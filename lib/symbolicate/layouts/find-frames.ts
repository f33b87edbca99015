// Every frame ends in a position, or in a word for native code. So this finds those, and reads backwards from each.
// That way a frame needs no line of its own, and what stands before or after it does not matter.
import { nameOrNull, type Notation, type PrintedPlace, type StackFrame } from "./stack-frame";

/** A frame, with the text between it and the one before. */
export interface FoundFrame {
  before: string;
  frame: StackFrame;
}

/** What stands before a position. */
interface Head {
  /** Where the frame starts in that text. */
  start: number;
  name: string;
  file: string;
  notation?: Notation;
  isEvaluated?: boolean;
}

const FRAME_END = new RegExp(
  [
    String.raw`:?wasm-function\[\d+\]:0x(?<wasmOffset>[0-9a-f]{1,8})`,
    // Firefox's "a.js line 7 > eval:1:1". Evaluated code has no map, but the place that evaluated it has.
    String.raw` line (?<evalLine>\d{1,10}) > (?:\w{1,20} line \d{1,10} > ){0,9}\w{1,20}:\d+(?::\d+)?`,
    // Crashlytics adds the line once more. A port is followed by a path.
    String.raw`(?:(?<!:):|(?<=@)|(?<= at line ))(?<line>\d{1,10})(?::(?<column>\d{1,10})(?::\d{1,10})?)?(?![\w/?]|\.\w|:\d)`,
    String.raw`(?<native>(?<=\()(?:native|<anonymous>|index \d+|unknown location|\[native code\])(?=\))|(?<=@)(?:\[(?:native|wasm) code\]|-1\b))`,
  ].join("|"),
  "gi",
);
const LONGEST_FRAME = 4000;

const SCRIPT = /\.(?:[cm]?[jt]sx?|bundle|jsbundle|hbc|wasm)(?:[?#&/]\S*)?$/i;
const PATH_START = /^(?:\/|\\\\|[a-z][\w+.-]*:[\\/]|address at )/i;
const OTHER_LANGUAGE = /\.(?:java|kt|swift|mm?|cc?|cpp|h|cs|py|rb|go|php|dart)$/;
const AT = /(?<=^|[\s"'`>|:,;[])(?<!address )at /g;
const ADDRESS_PREFIX = "address at ";
const EVALUATED = " (eval at ";
// A name as the last thing in a text. Few have a space in them.
const LAST_NAME =
  /(?:(?:global|eval|module) code|\(anonymous(?: function)?\)|(?:\b(?:get|set|new) )?(?:[^\s"'`=:,;|{}[\]]|\[[^\s[\]]*\])*)$/i;
const LONGEST_NAME = 300;
// What Firefox writes before the first frame of an earlier turn: "async*", "setTimeout handler*".
const ASYNC_CAUSE = /^async |^.*\*/;
// Crashlytics for iOS: "0  ???  0x0 totalOf + 1 (main.jsbundle:1:2109:1)".
const SYMBOL_OFFSET = / \+ \d+$/;
// Consoles: Chrome's "f @ a.js:1", Safari's "f — a.js:1:2".
const CONSOLE_SEPARATOR = /\s[@—]\s/g;
// Firefox's console: "    f https://a.test/a.js:1:2".
const INDENTED_NAME = /^\s+(\S+) (?=[a-z-]+:\/\/\S+$)/;
// Sentry's page: "/a.js in f at line 1:2".
const SENTRY_PAGE = /(?<=^|\s)(\S+)(?: in (\S+))? at line $/;
const BEFORE_FILE = /[\s"'`=([<>,]/;

/** The frames in one line of text, and what is left after the last. */
export function findFrames(line: string): { found: FoundFrame[]; rest: string } {
  const found: FoundFrame[] = [];
  let frameEnd = 0;
  let lastEnding = 0;
  for (const ending of line.matchAll(FRAME_END)) {
    const from = Math.max(lastEnding, ending.index - LONGEST_FRAME);
    const text = line.slice(from, ending.index);
    lastEnding = ending.index + ending[0].length;
    const place = placeOf(ending.groups ?? {});
    const inParentheses = line[lastEnding] === ")" ? headInParentheses(text) : null;
    const head = inParentheses ?? headOfSentryPage(text) ?? headAfterAt(text) ?? headWithSign(text) ?? bareHead(text);
    if (!head || !isScriptFrame(head, place)) continue;

    if (inParentheses) lastEnding++;
    const isAddress = head.file.startsWith(ADDRESS_PREFIX);
    const file = head.file.slice(isAddress ? ADDRESS_PREFIX.length : 0);
    const frame: StackFrame = {
      text: line.slice(from + head.start, lastEnding).trim(),
      functionName: nameOrNull(head.name.trim().replace(ASYNC_CAUSE, "")),
      file: file || null,
      place: place && isAddress ? { ...place, isZeroBased: true, isAddress } : place,
      notation: head.notation,
      isEvaluated: head.isEvaluated || ending.groups?.evalLine !== undefined,
    };
    found.push({ before: line.slice(frameEnd, from + head.start), frame });
    frameEnd = lastEnding;
  }
  return { found, rest: line.slice(frameEnd) };
}

function placeOf({
  wasmOffset,
  evalLine,
  line = evalLine,
  column,
}: Partial<Record<string, string>>): PrintedPlace | null {
  if (wasmOffset) return { line: 0, column: parseInt(wasmOffset, 16), isZeroBased: true };
  if (!line) return null;
  const hasNoColumn = column === undefined;
  return { line: Math.max(0, Number(line) - 1), column: Number(column ?? 0), isZeroBased: hasNoColumn, hasNoColumn };
}

/** Times of day, ports, versions and the frames of other languages end in numbers too. */
function isScriptFrame({ name, file, notation }: Head, place: PrintedPlace | null): boolean {
  if (!place) return Boolean(name);
  if (!file) return notation !== undefined && !place.hasNoColumn;
  if (SCRIPT.test(file) || file.startsWith(ADDRESS_PREFIX)) return Boolean(notation ?? name) || !place.hasNoColumn;
  if (place.hasNoColumn)
    return notation !== undefined && /^https?:\/\/[^/]+\//.test(file) && !OTHER_LANGUAGE.test(file);
  const isTime = /(?:^|[\sT:])\d{1,2}$/.test(file);
  return !isTime && !OTHER_LANGUAGE.test(file) && (notation !== undefined || (name !== "" && PATH_START.test(file)));
}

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
function headInParentheses(text: string): Head | null {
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
  const hasSign = /^[^/\\]*@(?:[a-z-]+:|$)/.test(file);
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
    if (/[\s"]/.test(file) && !PATH_START.test(file)) continue;
    const name = lastNameIn(text.slice(0, sign));
    const isInPath = /^\/|\/$|node_modules\/|\\/.test(name);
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
  if (PATH_START.test(text.trimStart()) && !/["']/.test(text)) return { start: 0, name: "", file: text.trimStart() };
  let start = text.length;
  // Parentheses and "=" can be part of a URL.
  const scheme = lastMatch(text, /\b[a-z-]{2,20}:\/\/(?=\S*$)/g);
  if (scheme) start = scheme.index;
  else while (start > 0 && !BEFORE_FILE.test(text[start - 1])) start--;
  return { start, name: "", file: text.slice(start) };
}
