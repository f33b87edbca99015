import type { GeneratedText } from "../sourcemap/generated-text";
import type { RowBreak } from "./formatter";
import type { InspectedFile } from "./inspected-file";
import { characterStartAt, LONGEST_PIECE, PageRows, type Rows } from "./page-rows";

/** A part of a generated file, small enough for an editor whatever the file's size or the length of its lines. */
export interface GeneratedPage extends Rows {
  index: number;
  count: number;
  isBinary: boolean;
  isFormatted: boolean;
}

const TEXT_PAGE_BYTES = 48_000;
const BINARY_PAGE_BYTES = 8192;
const HEX_ROW_BYTES = 16;
// Shorter lines are left as their author or bundler wrote them.
const LONG_LINE_BYTES = 160;
// A tiny minified file: its code, the comment that names its map, and a last line break.
const FEW_LINES = 3;

const pageSizeOf = ({ text }: InspectedFile): number =>
  text.language === "binary" ? BINARY_PAGE_BYTES : TEXT_PAGE_BYTES;

/** Pages start at a mapping if one is near, and never inside a character or a line terminator. */
function pageStart(file: InspectedFile, index: number): number {
  const { text, spans } = file;
  const start = Math.min(index * pageSizeOf(file), text.bytes.length);
  if (text.language === "binary" || !start || start === text.bytes.length) return start;
  const spanStart = spans.start[file.spanFrom(start)];
  if (spanStart <= start && start - spanStart < LONGEST_PIECE) return spanStart;
  return characterStartAt(text.bytes, start);
}

export function pageIndexOf(file: InspectedFile, offset: number): number {
  const index = Math.floor(Math.min(offset, Math.max(0, file.text.bytes.length - 1)) / pageSizeOf(file));
  // The next page may start a little early.
  const nextStart = pageStart(file, index + 1);
  return offset >= nextStart && nextStart < file.text.bytes.length ? index + 1 : index;
}

/** Most of its code is in long lines. */
function isMinified({ text, opened }: InspectedFile): boolean {
  const { lineStarts, lineEnds } = text;
  const codeEnd = opened.generated.links.comments.at(-1)?.start ?? text.bytes.length;
  let inLongLines = 0;
  for (let line = 0; lineStarts[line] < codeEnd; line++) {
    const length = Math.min(codeEnd, lineEnds[line]) - lineStarts[line];
    if (length > LONG_LINE_BYTES) inLongLines += length;
  }
  return inLongLines > codeEnd / 2;
}

/** Unless `wantsFormat` says otherwise, minified code is formatted. */
export function generatedPage(file: InspectedFile, index: number, wantsFormat: boolean | null = null): GeneratedPage {
  const { text } = file;
  const isBinary = text.language === "binary";
  const isFormatted = !isBinary && (wantsFormat ?? isMinified(file));
  const start = pageStart(file, index);
  const end = pageStart(file, index + 1);
  const rows = new PageRows(file);
  if (isBinary) writeHex(rows, text, start, end);
  else writeText(rows, text, start, end, isFormatted ? file.formatter.breaksIn(start, end) : []);
  const count = Math.ceil(text.bytes.length / pageSizeOf(file)) || 1;
  return { index, count, isBinary, isFormatted, ...rows.finish() };
}

function writeHex(rows: PageRows, text: GeneratedText, start: number, end: number): void {
  const asHex = (from: number, to: number): string =>
    [...text.bytes.subarray(from, to)].map((byte) => `${byte.toString(16).padStart(2, "0")} `).join("");
  const headings = text.headingsIn(start, end);
  for (let at = start, next = 0; at < end;) {
    for (; headings[next]?.offset === at; next++) rows.start("", at, 0, headings[next].title);
    const stop = Math.min(end, at + HEX_ROW_BYTES, headings[next]?.offset ?? end);
    rows.start(`0x${at.toString(16)}`, at);
    rows.append(at, stop, asHex);
    at = stop;
  }
}

function writeText(rows: PageRows, text: GeneratedText, start: number, end: number, breaks: readonly RowBreak[]): void {
  const { lineStarts, lineEnds, lineCount } = text;
  const asText = (from: number, to: number): string => text.slice(from, to);
  const firstLine = text.placeAt(start).line;
  let next = 0;
  // Even an empty page has a row.
  for (let line = firstLine; line < lineCount && (lineStarts[line] < end || line === firstLine); line++) {
    const from = Math.max(start, lineStarts[line]);
    const to = Math.min(end, lineEnds[line]);
    const isLong = lineEnds[line] - lineStarts[line] > LONG_LINE_BYTES || lineCount <= FEW_LINES;
    const isContinued = from > lineStarts[line];
    if (isContinued) rows.start(`${line + 1}…`, from, breaks[0]?.depth);
    else rows.start(`${line + 1}`, from);

    let at = from;
    for (; next < breaks.length && breaks[next].offset < to; next++) {
      const { offset, depth } = breaks[next];
      if (offset <= from || !isLong) continue;
      rows.append(at, offset, asText);
      rows.start("", offset, depth);
      at = offset;
    }
    rows.append(at, to, asText);
  }
}
