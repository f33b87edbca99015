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

export interface Rows {
  text: string;
  /** What stands in the margin of each row. */
  labels: string[];
  /** The offset of each row's first byte. */
  offsets: number[];
  /** How many spaces formatting put before that byte. */
  indents: number[];
  spans: PageSpan[];
}

// Rows break at the first mapping after this many characters, which keeps tokens whole for the colouring.
const ROW_LENGTH = 600;
/** In bytes. Text without a mapping for longer than this is cut anywhere. */
export const LONGEST_PIECE = 4000;
const INDENT = 2;
const DEEPEST_INDENT = 16;
const MOST_CONTINUATION_BYTES = 3;

/** Goes back to the first byte of a character in UTF-8. */
export function characterStartAt(bytes: Uint8Array, offset: number): number {
  const earliest = Math.max(0, offset - MOST_CONTINUATION_BYTES);
  let start = offset;
  while (start > earliest && (bytes[start] & 0xc0) === 0x80) start--;
  return start;
}

/** Writes bytes of a file into rows, and notes where each mapping's text comes to lie. */
export class PageRows {
  private readonly rows: string[] = [];
  private readonly notes: Omit<Rows, "text"> = { labels: [], offsets: [], indents: [], spans: [] };

  constructor(private readonly file: InspectedFile) {}

  start(label: string, offset: number, depth: number = 0, content: string = ""): void {
    const indent = INDENT * Math.min(depth, DEEPEST_INDENT);
    this.rows.push(" ".repeat(indent) + content);
    this.notes.indents.push(indent);
    this.notes.labels.push(label);
    this.notes.offsets.push(offset);
  }

  /** Appends the bytes from `start` to `end` to the last row, cut at the mappings' edges. */
  append(start: number, end: number, render: (from: number, to: number) => string): void {
    const { rows, file } = this;
    const { spans, text } = file;
    for (let at = start, span = file.spanFrom(start); at < end;) {
      const isMapped = spans.start[span] <= at;
      const edge = isMapped ? spans.end[span] : spans.start[span];
      let stop = Math.min(end, edge ?? end);
      if (stop > at + LONGEST_PIECE) stop = characterStartAt(text.bytes, at + LONGEST_PIECE);
      if (rows[rows.length - 1].length >= ROW_LENGTH) this.start("", at);

      const column = rows[rows.length - 1].length;
      rows[rows.length - 1] += render(at, stop);
      if (isMapped) this.noteSpan(span, column);
      if (isMapped && stop === edge) span++;
      at = stop;
    }
  }

  finish(): Rows {
    return { text: this.rows.join("\n"), ...this.notes };
  }

  /** The span's text runs from a column to the end of the last row. */
  private noteSpan(span: number, column: number): void {
    const { spans, map } = this.file;
    if (!map) return;
    const mapping = spans.mapping[span];
    const row = this.rows.length - 1;
    this.notes.spans.push({
      row,
      start: column,
      end: this.rows[row].length,
      offset: spans.start[span],
      source: map.mappings.source[mapping],
      line: map.mappings.originalLine[mapping],
      column: map.mappings.originalColumn[mapping],
    });
  }
}
