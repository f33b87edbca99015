import type { RowBreak } from "./formatter";
import type { InspectedFile } from "./inspected-file";

/** A stretch of one row that one mapping owns. Rows and columns are the page's own, from 0. */
export interface PageSpan {
  row: number;
  start: number;
  end: number;
  /** In the file. */
  offset: number;
  source: number;
  line: number;
  column: number;
}

/** A part of a generated file, small enough for an editor whatever the file's size or the length of its lines. */
export interface GeneratedPage {
  index: number;
  count: number;
  text: string;
  /** What stands in the margin of each row. */
  labels: string[];
  /** The offset of each row's first byte. */
  offsets: number[];
  /** How many spaces formatting put before that byte. */
  indents: number[];
  isBinary: boolean;
  isFormatted: boolean;
  spans: PageSpan[];
}

const TEXT_PAGE_BYTES = 48_000;
const BINARY_PAGE_BYTES = 8192;
// Rows break at the first mapping after this many characters, which keeps tokens whole for the colouring.
const ROW_LENGTH = 600;
const LONGEST_PIECE = 4000;
const HEX_ROW_BYTES = 16;
const INDENT = 2;
const DEEPEST_INDENT = 16;
// Shorter lines are left as their author or bundler wrote them.
const LONG_LINE_BYTES = 160;
// A tiny minified file: its code, the comment that names its map, and a last line break.
const FEW_LINES = 3;

const pageSizeOf = ({ text }: InspectedFile): number =>
  text.language === "binary" ? BINARY_PAGE_BYTES : TEXT_PAGE_BYTES;

/** Pages start at a mapping if one is near, and never inside a character or a line terminator. */
function pageStart(file: InspectedFile, index: number): number {
  const { text, spans } = file;
  let start = Math.min(index * pageSizeOf(file), text.bytes.length);
  if (text.language === "binary" || !start || start === text.bytes.length) return start;
  const spanStart = spans.start[file.spanFrom(start)];
  if (spanStart <= start && start - spanStart < LONGEST_PIECE) return spanStart;
  while (start > 0 && (text.bytes[start] & 0xc0) === 0x80 && index * TEXT_PAGE_BYTES - start < 3) start--;
  return start;
}

export function pageIndexOf(file: InspectedFile, offset: number): number {
  const index = Math.floor(Math.min(offset, Math.max(0, file.text.bytes.length - 1)) / pageSizeOf(file));
  return offset >= pageStart(file, index + 1) && pageStart(file, index + 1) < file.text.bytes.length
    ? index + 1
    : index;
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
  const { text, spans, map } = file;
  const isBinary = text.language === "binary";
  const page: GeneratedPage = {
    index,
    count: Math.ceil(text.bytes.length / pageSizeOf(file)) || 1,
    text: "",
    labels: [],
    offsets: [],
    indents: [],
    isBinary,
    isFormatted: !isBinary && (wantsFormat ?? isMinified(file)),
    spans: [],
  };
  const rows: string[] = [];
  const startRow = (label: string, offset: number, content: string = "", depth: number = 0): void => {
    const indent = INDENT * Math.min(depth, DEEPEST_INDENT);
    rows.push(" ".repeat(indent) + content);
    page.indents.push(indent);
    page.labels.push(label);
    page.offsets.push(offset);
  };

  /** Appends the bytes from `start` to `end` to the last row, cut at the mappings' edges. */
  const append = (start: number, end: number, render: (from: number, to: number) => string): void => {
    for (let at = start, span = file.spanFrom(start); at < end;) {
      const isMapped = spans.start[span] <= at;
      let stop = Math.min(end, (isMapped ? spans.end[span] : spans.start[span]) ?? end);
      if (stop > at + LONGEST_PIECE)
        for (stop = at + LONGEST_PIECE; (text.bytes[stop] & 0xc0) === 0x80 && stop > at + LONGEST_PIECE - 3;) stop--;
      if (rows[rows.length - 1].length >= ROW_LENGTH) startRow("", at);
      const row = rows.length - 1;
      const before = rows[row].length;
      rows[row] += render(at, stop);
      if (isMapped && map) {
        const { source, originalLine, originalColumn } = map.mappings;
        const mapping = spans.mapping[span];
        page.spans.push({
          row,
          start: before,
          end: rows[row].length,
          offset: spans.start[span],
          source: source[mapping],
          line: originalLine[mapping],
          column: originalColumn[mapping],
        });
        if (stop === spans.end[span]) span++;
      }
      at = stop;
    }
  };

  const [start, end] = [pageStart(file, index), pageStart(file, index + 1)];
  if (isBinary) {
    const hex = (from: number, to: number): string =>
      [...text.bytes.subarray(from, to)].map((byte) => `${byte.toString(16).padStart(2, "0")} `).join("");
    const headings = text.headingsIn(start, end);
    for (let at = start, next = 0; at < end;) {
      for (; headings[next]?.offset === at; next++) startRow("", at, headings[next].title);
      const stop = Math.min(end, at + HEX_ROW_BYTES, headings[next]?.offset ?? end);
      startRow(`0x${at.toString(16)}`, at);
      append(at, stop, hex);
      at = stop;
    }
  } else {
    const breaks: RowBreak[] = page.isFormatted ? file.formatter.breaksIn(start, end) : [];
    const asText = (from: number, to: number): string => text.slice(from, to);
    let next = 0;
    for (
      let line = text.placeAt(start).line;
      line < text.lineCount && (text.lineStarts[line] < end || !rows.length);
      line++
    ) {
      const from = Math.max(start, text.lineStarts[line]);
      const to = Math.min(end, text.lineEnds[line]);
      const isLong = text.lineEnds[line] - text.lineStarts[line] > LONG_LINE_BYTES || text.lineCount <= FEW_LINES;
      const isContinued = from > text.lineStarts[line];
      startRow(`${line + 1}${isContinued ? "…" : ""}`, from, "", isContinued ? breaks[0]?.depth : 0);
      let at = from;
      for (; next < breaks.length && breaks[next].offset < to; next++) {
        const { offset, depth } = breaks[next];
        if (offset <= from || !isLong) continue;
        append(at, offset, asText);
        startRow("", offset, "", depth);
        at = offset;
      }
      append(at, to, asText);
    }
  }
  return { ...page, text: rows.join("\n") };
}
