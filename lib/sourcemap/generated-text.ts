import { search } from "./binary-search";
import { decodeUtf8 } from "./encoding";
import type { Place } from "./types";

export type Language = "js" | "css" | "binary";

/** What ends a line of JavaScript. */
export const LINE_BREAK = /\r\n|[\n\r\u2028\u2029]/;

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
    const { bytes } = this;
    const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    let excess = 0;
    for (let at = scriptsStart; (at = pastPlainWords(words, at)) < bytes.length; at++) {
      const byte = bytes[at];
      if (byte > 0x0d && byte < 0x80) continue;
      const length = byte < 0x80 ? (byte === 0x0d && bytes[at + 1] === 0x0a ? 2 : 1) : sequenceLength(bytes, at);
      const isSeparator = byte === 0xe2 && length === 3 && bytes[at + 1] === 0x80 && (bytes[at + 2] & 0xfe) === 0xa8;
      if (byte >= 0x80 && length > 1) {
        excess += length - (length === 4 ? 2 : 1);
        this.wideEnds.push(at + length);
        this.excess.push(excess);
      }
      if (
        byte === 0x0a ||
        byte === 0x0d ||
        (isSeparator && this.language === "js") ||
        (byte === 0 && scriptsStart > 0)
      ) {
        this.lineEnds.push(at);
        this.lineStarts.push(at + length);
        this.firstWide.push(this.wideEnds.length);
      }
      at += length - 1;
    }
  }
}

/** Steps over ASCII without line ends or other low control characters, four bytes at a time. */
function pastPlainWords(words: DataView, from: number): number {
  let at = from;
  for (const last = words.byteLength - 4; at <= last; at += 4) {
    const word = words.getInt32(at, true);
    const unusual = ((word - 0x0e0e0e0e) | word) & 0x80808080;
    if (unusual) return at + ((31 - Math.clz32(unusual & -unusual)) >> 3);
  }
  return at;
}

/** The length of the UTF-8 sequence at `at`. A stray byte, as in a Latin-1 file, is one character of its own. */
function sequenceLength(bytes: Uint8Array, at: number): number {
  const lead = bytes[at];
  const length = lead < 0xc2 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : lead < 0xf5 ? 4 : 1;
  for (let i = 1; i < length; i++) if ((bytes[at + i] & 0xc0) !== 0x80) return 1;
  return length;
}
