import { decodeUtf8 } from "./encoding";

export const QUOTE = 0x22;
export const BACKSLASH = 0x5c;
export const OPEN_BRACE = 0x7b;
export const OPEN_BRACKET = 0x5b;
const CLOSE_BRACE = 0x7d;
const CLOSE_BRACKET = 0x5d;
const COMMA = 0x2c;
const COLON = 0x3a;
const SPACE = 0x20;

/** The UTF-8 text of one JSON value, not yet parsed. A view into its document, never a copy. */
export type RawJson = Uint8Array;

export class JsonSyntaxError extends Error {}

export function parseRaw(raw: RawJson): unknown {
  try {
    return JSON.parse(decodeUtf8(raw));
  } catch {
    throw new JsonSyntaxError(`it is not valid JSON near ${JSON.stringify(decodeUtf8(raw.subarray(0, 24)))}`);
  }
}

/** Walks a JSON document as bytes, so that large values can be located without being decoded. */
export class JsonScanner {
  constructor(
    private readonly bytes: Uint8Array,
    private position: number = 0,
  ) {}

  /** The first byte of the next token, or -1 at the end. */
  peek(): number {
    const { bytes } = this;
    while (this.position < bytes.length && bytes[this.position] <= SPACE) this.position++;
    return this.position < bytes.length ? bytes[this.position] : -1;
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
    return parseRaw(this.raw());
  }

  /** Steps over the next value. Only its outline is checked. */
  raw(): RawJson {
    const first = this.peek();
    const start = this.position;
    if (first === QUOTE) this.position = this.endOfString(start);
    else if (first === OPEN_BRACE || first === OPEN_BRACKET) this.position = this.endOfContainer(start);
    else this.position = this.endOfScalar(start);
    if (this.position === start) this.fail();
    return this.bytes.subarray(start, this.position);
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
    const { bytes } = this;
    for (let quote = bytes.indexOf(QUOTE, start + 1); quote >= 0; quote = bytes.indexOf(QUOTE, quote + 1)) {
      let before = quote - 1;
      while (bytes[before] === BACKSLASH) before--;
      if ((quote - before) & 1) return quote + 1;
    }
    return this.fail(bytes.length);
  }

  private endOfContainer(start: number): number {
    const { bytes } = this;
    let depth = 0;
    for (let at = start; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte === QUOTE) at = this.endOfString(at) - 1;
      else if (byte === OPEN_BRACE || byte === OPEN_BRACKET) depth++;
      else if ((byte === CLOSE_BRACE || byte === CLOSE_BRACKET) && --depth === 0) return at + 1;
    }
    return this.fail(bytes.length);
  }

  private endOfScalar(start: number): number {
    const { bytes } = this;
    let at = start;
    while (bytes[at] > SPACE && bytes[at] !== COMMA && bytes[at] !== CLOSE_BRACE && bytes[at] !== CLOSE_BRACKET) at++;
    return at;
  }

  private fail(at: number = this.position): never {
    if (at >= this.bytes.length) throw new JsonSyntaxError(`it is cut off after ${this.bytes.length} bytes`);
    const found = JSON.stringify(decodeUtf8(this.bytes.subarray(at, at + 16)));
    throw new JsonSyntaxError(`it is not valid JSON: unexpected ${found} at byte ${at}`);
  }
}
