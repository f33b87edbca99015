import { decodeBase64 } from "../util/base64";
import { encodeUtf8, hasTextAt } from "./encoding";
import { canonicalDebugId } from "./fields";
import type { GeneratedText } from "./generated-text";
import { SourceMapError } from "./problems";

/** A comment that links a generated file to its map, by byte offsets. */
export interface LinkComment {
  kind: "map" | "debug-id";
  start: number;
  end: number;
  value: string;
}

export interface Links {
  /** In file order. */
  comments: LinkComment[];
  mapUrl: string | null;
  debugId: string | null;
}

// The spec gives up at the first line of code. Tools append such lines after bundling, so look a little further.
const LINES_SEARCHED = 8;
const MARKERS = [
  { kind: "map", text: "sourceMappingURL=" },
  { kind: "debug-id", text: "debugId=" },
] as const;
const LONGEST_SPACED_COMMENT = 512;
const SLASH = 0x2f;
const STAR = 0x2a;
const BACKSLASH = 0x5c;
const BACKTICK = 0x60;

/** Finds the map and debug-id comments at the end of a script or style sheet. The last of each kind wins. */
export function findLinks(text: GeneratedText): Links {
  const comments: LinkComment[] = [];
  let linesSeen = 0;
  let passedCode = false;
  for (let line = text.lineCount - 1; line >= 0 && linesSeen < LINES_SEARCHED; line--) {
    const lineStart = text.lineStarts[line];
    let end = text.lineEnds[line];
    let isQuoted: boolean | undefined;
    if (trimEnd(text.bytes, lineStart, end) > lineStart) linesSeen++;
    for (let comment; (comment = commentEndingAt(text, lineStart, end)); end = comment.start) {
      // Above other code, a comment behind code is more likely the inside of a string.
      if (passedCode && comment.start > lineStart) break;
      if ((isQuoted ??= isInsideString(text, line))) break;
      comments.unshift(comment);
    }
    passedCode ||= trimEnd(text.bytes, lineStart, end) > lineStart && text.bytes[lineStart] !== SLASH;
  }
  const last = (kind: LinkComment["kind"]): string =>
    comments.findLast((comment) => comment.kind === kind)?.value ?? "";
  return { comments, mapUrl: last("map") || null, debugId: canonicalDebugId(last("debug-id")) };
}

/** Whether a string of several lines is open at a line's end, as the few lines below it show. */
function isInsideString({ bytes, language, lineEnds }: GeneratedText, line: number): boolean {
  if (line + 1 === lineEnds.length) return false;
  if (bytes[lineEnds[line] - 1] === BACKSLASH) return true;
  let isOpen = false;
  for (let at = lineEnds[line]; language === "js" && (at = bytes.indexOf(BACKTICK, at + 1)) >= 0;)
    if (bytes[at - 1] !== BACKSLASH) isOpen = !isOpen;
  return isOpen;
}

function trimEnd(bytes: Uint8Array, start: number, end: number): number {
  while (end > start && bytes[end - 1] <= 0x20) end--;
  return end;
}

function commentEndingAt(text: GeneratedText, lineStart: number, end: number): LinkComment | null {
  const { bytes } = text;
  let valueEnd = trimEnd(bytes, lineStart, end);
  const isBlock = valueEnd - 2 >= lineStart && hasTextAt(bytes, valueEnd - 2, "*/");
  if (isBlock) valueEnd = trimEnd(bytes, lineStart, valueEnd - 2);

  // A data URL can be megabytes long but has no spaces; a file name can have spaces but is short.
  let hasSpace = false;
  for (let at = valueEnd - 1; at >= lineStart + 2; at--) {
    const byte = bytes[at];
    if (byte === 0x22 || byte === 0x27 || byte === 0x60) return null;
    hasSpace ||= byte <= 0x20 && bytes[at - 1] !== 0x23 && bytes[at - 1] !== 0x40;
    if (hasSpace && valueEnd - at > LONGEST_SPACED_COMMENT) return null;
    if ((byte !== 0x23 && byte !== 0x40) || bytes[at - 2] !== SLASH || bytes[at - 1] !== (isBlock ? STAR : SLASH))
      continue;
    let markerStart = at + 1;
    while (bytes[markerStart] === 0x20 || bytes[markerStart] === 0x09) markerStart++;
    const marker = MARKERS.find((candidate) => hasTextAt(bytes, markerStart, candidate.text));
    if (marker)
      return { kind: marker.kind, start: at - 2, end, value: text.slice(markerStart + marker.text.length, valueEnd) };
  }
  return null;
}

export const isDataUrl = (url: string): boolean => url.slice(0, 5).toLowerCase() === "data:";

/** The bytes of an inline map. */
export function decodeDataUrl(url: string): Uint8Array {
  const comma = url.indexOf(",");
  const body = url.slice(comma + 1);
  try {
    if (!/;base64$/i.test(url.slice(0, comma))) return encodeUtf8(decodeURIComponent(body));
    return decodeBase64(body.includes("%") ? decodeURIComponent(body) : body);
  } catch {
    throw new SourceMapError("its data URL is damaged");
  }
}
