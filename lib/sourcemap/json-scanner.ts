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
  private words: DataView = new DataView(this.bytes.buffer);
  private base = 0;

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
    if (first === QUOTE) this.position = this.endOfString(start);
    else if (first === OPEN_BRACE || first === OPEN_BRACKET) this.position = this.endOfContainer(start);
    else this.position = this.endOfScalar(start);
    if (this.position === start) this.fail();
    return start;
  }

  private moveTo(position: number, least: number = 1): void {
    this.bytes = this.json.peek(position, least);
    this.words = new DataView(this.bytes.buffer, this.bytes.byteOffset, this.bytes.length);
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

  private endOfString(start: number): number {
    // Each search starts outside any escape, so that backslashes need counting only back to there.
    for (let from = start + 1; this.byteAt(from) >= 0;) {
      const { bytes, base } = this;
      const stop = nextQuote(bytes, this.words, from - base);
      let before = stop;
      while (before > from - base && bytes[before - 1] === BACKSLASH) before--;
      const isEscaped = (stop - before) & 1;
      if (stop < bytes.length && !isEscaped) return base + stop + 1;
      from = base + stop + isEscaped;
    }
    return this.fail(this.json.length);
  }

  private endOfContainer(start: number): number {
    let depth = 0;
    for (let at = start, byte; (byte = this.byteAt(at)) >= 0; at++) {
      if (byte === QUOTE) at = this.endOfString(at) - 1;
      else if (byte === OPEN_BRACE || byte === OPEN_BRACKET) depth++;
      else if ((byte === CLOSE_BRACE || byte === CLOSE_BRACKET) && --depth === 0) return at + 1;
    }
    return this.fail(this.json.length);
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

/** The offset of the next quote, or the end. It tests four bytes at once, which beats `indexOf` as quotes are many. */
function nextQuote(bytes: Uint8Array, words: DataView, from: number): number {
  let at = from;
  for (const last = bytes.length - 4; at <= last; at += 4) {
    const word = words.getInt32(at, true) ^ 0x22222222;
    const zeros = (word - 0x01010101) & ~word & 0x80808080;
    if (zeros) return at + ((31 - Math.clz32(zeros & -zeros)) >> 3);
  }
  while (at < bytes.length && bytes[at] !== QUOTE) at++;
  return at;
}
