import { kernels } from "../kernels/kernels";
import { search } from "./binary-search";
import { decodeUtf8 } from "./encoding";
import type { Place } from "./types";

export type Language = "js" | "css" | "binary";

/** What ends a line of JavaScript. */
export const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/;

const LINE_FEED = 0x0a;
const CARRIAGE_RETURN = 0x0d;
const FIRST_NON_ASCII = 0x80;

export interface Heading {
  offset: number;
  title: string;
}

/**
 * A generated file as lines, converting between a map's columns (UTF-16 units) and offsets (UTF-8 bytes) without
 * decoding it. A binary file is one line whose columns are byte offsets.
 */
export class GeneratedText {
  /** Offset of each line's first byte. */
  readonly lineStarts: number[] = [0];
  /** Offset of each line's terminator, or of the file's end. */
  readonly lineEnds: number[] = [];
  /** Characters of more than one byte: the offset after each, and the bytes in excess of units up to there. */
  private readonly wideEnds: number[] = [];
  private readonly excess: number[] = [];
  /** Per line, the first of the wide characters that is not before it. */
  private readonly firstWide: number[] = [0];

  /** `bytes` is UTF-8 without a byte-order mark. From `scriptsStart` on it is a RAM bundle's scripts, each ended by a NUL. */
  constructor(
    readonly bytes: Uint8Array,
    readonly language: Language,
    scriptsStart: number = 0,
  ) {
    this.lineStarts[0] = scriptsStart;
    if (language !== "binary") this.scan(scriptsStart);
    this.lineEnds.push(bytes.length);
    this.firstWide.push(this.wideEnds.length);
  }

  get lineCount(): number {
    return this.lineStarts.length;
  }

  /** Whether bytes and UTF-16 units differ anywhere. */
  get hasWideCharacters(): boolean {
    return this.wideEnds.length > 0;
  }

  /** The offset of a column. It lies beyond `lineEnds[line]` if the line is shorter. */
  offsetAt(line: number, column: number): number {
    const first = this.firstWide[line];
    const start = this.lineStarts[line];
    if (first === this.firstWide[line + 1]) return start + column;
    return this.offsetOfUnit(start - this.excessBefore(first) + column, first, this.firstWide[line + 1]);
  }

  /** The offset after so many UTF-16 units of the whole file. The bounds only narrow the search. */
  offsetOfUnit(units: number, fromWide: number = 0, toWide: number = this.wideEnds.length): number {
    return (
      units + this.excessBefore(search(fromWide, toWide, (wide) => this.wideEnds[wide] - this.excess[wide] <= units))
    );
  }

  /** The bytes between two columns of a line. */
  distance(line: number, from: number, to: number): number {
    return this.offsetAt(line, to) - this.offsetAt(line, from);
  }

  /** The offset that a mapping which starts at `_offset` cannot reach beyond. */
  limitOf(line: number, _offset: number): number {
    return this.lineEnds[line];
  }

  /** The named parts, such as functions, that start between two offsets. Text has none. */
  headingsIn(_start: number, _end: number): Heading[] {
    return [];
  }

  placeAt(offset: number): Place {
    const line = Math.max(0, search(0, this.lineCount, (index) => this.lineStarts[index] <= offset) - 1);
    const first = this.firstWide[line];
    const passed = search(first, this.firstWide[line + 1], (wide) => this.wideEnds[wide] <= offset);
    return {
      line,
      column: Math.max(0, offset - this.lineStarts[line] - this.excessBefore(passed) + this.excessBefore(first)),
    };
  }

  slice(start: number, end: number): string {
    return decodeUtf8(this.bytes.subarray(start, end));
  }

  private excessBefore(wide: number): number {
    return wide ? this.excess[wide - 1] : 0;
  }

  private scan(scriptsStart: number): void {
    const { run } = kernels();
    for (let start = scriptsStart; start < this.bytes.length;) {
      const length = kernels().load(this.bytes, start);
      let at = 0;
      while (at < length && (at = run.findUnusualByte(at, length)) < length)
        at = this.passUnusual(start + at, scriptsStart > 0) - start;
      start += at;
    }
  }

  /** Notes the line ends and wide characters from an offset on, and returns where plain text goes on. */
  private passUnusual(from: number, isNulLineEnd: boolean): number {
    const { bytes } = this;
    let at = from;
    while (bytes[at] <= CARRIAGE_RETURN || bytes[at] >= FIRST_NON_ASCII) {
      const byte = bytes[at];
      const isWindowsLineEnd = byte === CARRIAGE_RETURN && bytes[at + 1] === LINE_FEED;
      const length = isWindowsLineEnd ? 2 : sequenceLength(bytes, at);
      if (byte >= FIRST_NON_ASCII && length > 1) {
        const units = length === 4 ? 2 : 1;
        this.excess.push(this.excessBefore(this.excess.length) + length - units);
        this.wideEnds.push(at + length);
      }
      const isLineEnd =
        byte === LINE_FEED ||
        byte === CARRIAGE_RETURN ||
        (byte === 0 && isNulLineEnd) ||
        (this.language === "js" && isUnicodeSeparator(bytes, at));
      if (isLineEnd) {
        this.lineEnds.push(at);
        this.lineStarts.push(at + length);
        this.firstWide.push(this.wideEnds.length);
      }
      at += length;
    }
    return at;
  }
}

/** U+2028 and U+2029, which end a line of JavaScript. */
const isUnicodeSeparator = (bytes: Uint8Array, at: number): boolean =>
  bytes[at] === 0xe2 && bytes[at + 1] === 0x80 && (bytes[at + 2] & 0xfe) === 0xa8;

/** The length of the UTF-8 sequence at `at`. A stray byte, as in a Latin-1 file, is one character of its own. */
function sequenceLength(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  if (lead < 0xc2 || lead >= 0xf5) return 1;
  // A lead byte starts with as many ones as its sequence has bytes.
  const length = Math.clz32(~lead << 24);
  for (let i = 1; i < length; i++) if ((bytes[at + i] & 0xc0) !== 0x80) return 1;
  return length;
}
