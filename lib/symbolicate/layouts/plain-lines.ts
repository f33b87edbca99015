// Undoes what logs, terminals, mail and chat do to a stack.
import { LINE_BREAK } from "../../sourcemap/generated-text";

// eslint-disable-next-line no-control-regex -- Terminal colours start with the escape character.
const COLOURS = /(?:\u001b|\\{1,8}u001b|#033)\[[\d;]*m/g;
const ODD_SPACES = /[\u00a0\u2000-\u200a\u202f\u3000]|&nbsp;|&#160;|&#xa0;|#011/gi;
const INVISIBLE = /[\u200b-\u200f\u2060\ufeff]/g;
// Syslog writes control characters in octal. A URL's fragment comes before the position, not after it.
const WRITTEN_BREAK = /(?:#015)?#012|<br ?\/?>|<\/(?:div|p|li|pre)>|&#(?:10|xa);/gi;
const ENTITIES: Record<string, string> = {
  lt: "<",
  gt: ">",
  amp: "&",
  quot: '"',
  "#39": "'",
  "#x27": "'",
  "#x2f": "/",
};
const ENTITY = new RegExp(`&(${Object.keys(ENTITIES).join("|")});`, "gi");
// "<https://a.test/a.js:1:2>" as mail has it, or with a label as in Slack: "<https://a.test/a.js|a.js>:1:2".
const ANGLED_LINK = /<((?:https?|file|app):\/\/[^\s<>|]+)(?:\|[^<>]*)?>/g;
const MARKDOWN_LINK = /\[[^\s[\]]+\]\((https?:\/\/[^\s()[\]]+)\)/g;

// In JSON that is cut off, or another language's string, a line break is "\n". So is the start of "\node_modules" in
// a Windows path, so it counts only after the end of a frame or before the start of one.
const ESCAPED_BREAK = String.raw`(?:\\{1,8}r)?\\{1,8}n`;
const FRAME_END = String.raw`(?::\d{1,10}\)?|code\]|>\)|native\))`;
const FRAME_START = String.raw`\\{1,8}t|\s{1,40}at |[^\s\\@]{0,200}@(?:[a-z-]{2,20}:|/|\\{1,8}/|\[|[\w.-]{1,200}:\d)`;
const BREAK_BY_FRAME = new RegExp(`(?<=${FRAME_END})(?:${ESCAPED_BREAK})+|${ESCAPED_BREAK}(?=${FRAME_START})`, "g");
const ESCAPED_INDENT = /(?<=^|\s|\\n)\\{1,8}t|\\{1,8}t(?=at )/g;
const ESCAPED_SLASH = /\\{1,8}\//g;

// Above an uncaught error Node prints "PATH:LINE", that line of the file, and a caret under it.
const NODE_HEADER = /\.[cm]?[jt]s:\d+$/;
const CARETS = /(^|\s)\^+$/;

export function plainLines(text: string): string[] {
  const lines = text
    .replace(COLOURS, "")
    .replace(INVISIBLE, "")
    .replace(ODD_SPACES, " ")
    .replace(WRITTEN_BREAK, "\n")
    .replace(ENTITY, (_, name: string) => ENTITIES[name.toLowerCase()])
    .replace(BREAK_BY_FRAME, "\n")
    .replace(ESCAPED_INDENT, " ")
    .replace(ESCAPED_SLASH, "/")
    .replace(ANGLED_LINK, "$1")
    .replace(MARKDOWN_LINK, "$1")
    .split(LINE_BREAK)
    .map((line) => line.trimEnd());
  const isQuotedCode = (index: number): boolean =>
    NODE_HEADER.test(lines[index - 1] ?? "") && CARETS.test(lines[index + 1] ?? "");
  return lines.filter((_, index) => !isQuotedCode(index));
}
