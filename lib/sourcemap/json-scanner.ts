import { kernels, PIECE_BYTES } from "../kernels/kernels";
import { ByteRange } from "./byte-range";
import { decodeUtf8 } from "./encoding";

export const QUOTE = 0x22;
export const BACKSLASH = 0x5c;
export const OPEN_BRACE = 0x7b;
export const OPEN_BRACKET = 0x5b;
const CLOSE_BRACE = 0x7d;
const CLOSE_BRACKET = 0x5d;
const COMMA = 0x2c;
const COLON = 0x3a;
const LESS_THAN = 0x3c;
const SPACE = 0x20;
// Pieces start small and double, so that a scanner which takes turns with others copies little that it never scans.
const FIRST_PIECE_BYTES = 512;

/** The UTF-8 text of one JSON value, not yet parsed. It is a place in its document, never a copy. */
export type RawJson = ByteRange;

/** Its message gives a place and never quotes, as it ends up in findings that people without the code can read. */
export class JsonSyntaxError extends Error {}

/** `start` is where the value lies in its document, if that is known. */
export function parseRaw(raw: RawJson, start?: number): unknown {
  const bytes = raw.peek();
  try {
    return JSON.parse(decodeUtf8(bytes));
  } catch {
    const value = start === undefined ? `a value of ${bytes.length} bytes` : `the value at byte ${start}`;
    throw new JsonSyntaxError(`it is not valid JSON: ${value} is malformed`);
  }
}

/**
 * Walks a JSON document as bytes, so that large values can be located without being decoded, or even kept. While it
 * walks, nothing else may peek into the same file.
 */
export class JsonScanner {
  private position = 0;
  /** The part of the document that is at hand, and where that starts. */
  private bytes: Uint8Array = new Uint8Array();
  private base = 0;
  /** The part of it that the kernels have, as long as theirs is of this number. */
  private piece = { number: -1, start: 0, length: 0 };

  constructor(private readonly json: RawJson) {}

  /** The first byte of the next token, or -1 at the end. */
  peek(): number {
    let byte = this.byteAt(this.position);
    while (byte >= 0 && byte <= SPACE) byte = this.byteAt(++this.position);
    return byte;
  }

  /** Calls `visit` for each field of the next object. It must consume the field's value. */
  eachField(visit: (key: string) => void): void {
    this.eachMember(OPEN_BRACE, CLOSE_BRACE, () => {
      if (this.peek() !== QUOTE) this.fail();
      const key = this.value() as string;
      this.expect(COLON);
      visit(key);
    });
  }

  /** Calls `visit` for each item of the next array. It must consume the item. */
  eachItem(visit: () => void): void {
    this.eachMember(OPEN_BRACKET, CLOSE_BRACKET, visit);
  }

  /** Those of the wanted items that the next array has. `indexes` must ascend. The scanner is spent afterwards. */
  itemsAt(indexes: readonly number[]): Map<number, unknown> {
    const items = new Map<number, unknown>();
    this.expect(OPEN_BRACKET);
    let passed = 0;
    for (const index of indexes) {
      if (index > passed) this.position = this.scan(this.position, index - passed);
      const hasEnded = this.json.slice(this.position - 1).firstByte === CLOSE_BRACKET;
      this.moveTo(this.position);
      if (hasEnded || this.peek() === CLOSE_BRACKET) break;
      items.set(index, this.value());
      passed = index;
    }
    return items;
  }

  /** Straight after a string is skipped: false if it is sure to have no backslash. */
  get mayHaveEscapes(): boolean {
    return Boolean(kernels().run.mayHaveEscapes());
  }

  value(): unknown {
    const start = this.skip();
    // A value that began before the window moves it back.
    if (start < this.base) this.moveTo(start, this.position - start);
    return parseRaw(this.json.slice(start, this.position), start);
  }

  raw(): RawJson {
    return this.json.slice(this.skip(), this.position);
  }

  /** Steps over the next value, and returns where it started. Only its outline is checked. */
  skip(): number {
    const first = this.peek();
    const start = this.position;
    const isScalar = first !== QUOTE && first !== OPEN_BRACE && first !== OPEN_BRACKET;
    this.position = isScalar ? this.endOfScalar(start) : this.scan(start, 0);
    if (this.position === start) this.fail();
    return start;
  }

  private moveTo(position: number, least: number = 1): void {
    this.bytes = this.json.peek(position, least);
    this.base = position;
  }

  private byteAt(position: number): number {
    if (position >= this.json.length) return -1;
    if (position - this.base >= this.bytes.length) this.moveTo(position);
    return this.bytes[position - this.base];
  }

  private eachMember(open: number, close: number, visit: () => void): void {
    this.expect(open);
    if (this.peek() !== close) {
      for (visit(); this.peek() === COMMA; visit()) this.position++;
    }
    this.expect(close);
  }

  private expect(byte: number): void {
    if (this.peek() !== byte) this.fail();
    this.position++;
  }

  /** The end of the string, array or object at `start`; or, within an array, the start of the item so many further. */
  private scan(start: number, items: number): number {
    const { run } = kernels();
    run.beginJsonScan(items);
    for (let at = start; at < this.json.length; at = this.piece.start + this.piece.length) {
      this.loadPieceWith(at);
      const end = run.scanJson(at - this.piece.start, this.piece.length);
      if (end >= 0) return this.piece.start + end;
    }
    return this.fail(this.json.length);
  }

  private loadPieceWith(position: number): void {
    const { number, start, length } = this.piece;
    const isOurs = number === kernels().pieceNumber;
    if (isOurs && position < start + length) return;
    if (position - this.base >= this.bytes.length) this.moveTo(position);
    const wanted = Math.min(Math.max(isOurs ? 2 * length : 0, FIRST_PIECE_BYTES), PIECE_BYTES);
    const loaded = kernels().load(this.bytes, position - this.base, wanted);
    this.piece = { number: kernels().pieceNumber, start: position, length: loaded };
  }

  private endOfScalar(start: number): number {
    for (let at = start; ; at++) {
      const byte = this.byteAt(at);
      if (byte <= SPACE || byte === COMMA || byte === CLOSE_BRACE || byte === CLOSE_BRACKET) return at;
    }
  }

  private fail(at: number = this.position): never {
    if (at >= this.json.length) throw new JsonSyntaxError(`it is cut off after ${this.json.length} bytes`);
    const found = this.json.slice(at).head(1)[0] === LESS_THAN ? "markup, as of an error page," : "text";
    throw new JsonSyntaxError(`it is not valid JSON: unexpected ${found} at byte ${at}`);
  }
}
