import { decodeUtf8, hasTextAt } from "../sourcemap/encoding";

/** A `string` may be a template without substitutions. `other` is a regular expression, or part of another template. */
export type TokenKind = "name" | "number" | "string" | "sign" | "other";

/** Where a piece of a script may begin: in code, inside a template's `${…}`, or in a template's text. */
const BEGINNINGS = ["code", "substitution", "template"] as const;
type Beginning = (typeof BEGINNINGS)[number];

const [QUOTE, APOSTROPHE, BACKTICK, BACKSLASH, SLASH, STAR, DOT, DOLLAR, LINE_FEED] = codesOf("\"'`\\/*.$\n");
const [OPEN_BRACE, CLOSE_BRACE, OPEN_BRACKET, CLOSE_BRACKET, ZERO, NINE] = codesOf("{}[]09");
const NAME_BYTES = new Uint8Array(256).map((_, byte) => Number(byte > 0x7f || /[\w$]/.test(String.fromCharCode(byte))));
const WORDS_BEFORE_A_VALUE = ["return", "typeof", "case", "in", "of", "void", "else"];

function codesOf(text: string): number[] {
  return [...text].map((character) => character.charCodeAt(0));
}

/**
 * The tokens of a piece of JavaScript that is cut from anywhere in a file, which no parser would accept. Comments are
 * left out, and each sign is one character.
 */
export class ScriptTokens {
  count = 0;
  /** No string or template is left open, so the piece began as it was taken to. */
  isWhole = true;
  private readonly kinds: TokenKind[] = [];
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];

  /** Tries each way in which the piece may begin. */
  static of(bytes: Uint8Array, start: number, end: number): ScriptTokens {
    const piece = bytes.subarray(0, end);
    const asCode = new ScriptTokens(piece, start, "code");
    if (asCode.isWhole) return asCode;
    for (const beginning of BEGINNINGS.slice(1)) {
      const tokens = new ScriptTokens(piece, start, beginning);
      if (tokens.isWhole) return tokens;
    }
    return asCode;
  }

  private constructor(
    readonly bytes: Uint8Array,
    start: number,
    beginning: Beginning,
  ) {
    // For each open brace, whether it is a template's.
    const braces = beginning === "substitution" ? [true] : [];
    let at = beginning === "template" ? this.readTemplate(start, start, braces) : start;
    while (at < bytes.length) at = this.readToken(at, braces);
  }

  /** Undefined beyond either end. */
  kind(index: number): TokenKind | undefined {
    return index >= 0 && index < this.count ? this.kinds[index] : undefined;
  }

  start(index: number): number {
    return this.starts[index];
  }

  end(index: number): number {
    return this.ends[index];
  }

  text(index: number): string {
    return decodeUtf8(this.bytes.subarray(this.start(index), this.end(index)));
  }

  /** The first character of a token. */
  initial(index: number): string {
    return String.fromCharCode(this.bytes[this.starts[index]]);
  }

  /** Whether a token is one of some signs, as in `isSign(3, ",;")`. */
  isSign(index: number, signs: string): boolean {
    return this.kind(index) === "sign" && signs.includes(this.initial(index));
  }

  isAnyOf(index: number, words: readonly string[]): boolean {
    if (this.kind(index) !== "name") return false;
    const start = this.starts[index];
    const length = this.ends[index] - start;
    return words.some((word) => word.length === length && hasTextAt(this.bytes, start, word));
  }

  /** Whether the tokens from `index` on are these. */
  spell(index: number, ...texts: string[]): boolean {
    if (index < 0 || index + texts.length > this.count) return false;
    return texts.every((text, offset) => {
      const start = this.starts[index + offset];
      return this.ends[index + offset] - start === text.length && hasTextAt(this.bytes, start, text);
    });
  }

  private add(kind: TokenKind, start: number, end: number): number {
    this.count = this.kinds.push(kind);
    this.starts.push(start);
    this.ends.push(end);
    return end;
  }

  private readToken(at: number, braces: boolean[]): number {
    const { bytes } = this;
    const byte = bytes[at];
    if (byte <= 0x20) return at + 1;
    if (byte === QUOTE || byte === APOSTROPHE) return this.readString(at);
    if (byte === BACKTICK || (byte === CLOSE_BRACE && braces.pop())) return this.readTemplate(at, at + 1, braces);
    if (byte === SLASH) return this.readFromSlash(at);
    const firstDigit = byte === DOT ? bytes[at + 1] : byte;
    const isNumber = firstDigit >= ZERO && firstDigit <= NINE;
    if (isNumber || NAME_BYTES[byte]) {
      let end = at + 1;
      while (NAME_BYTES[bytes[end]] || (isNumber && bytes[end] === DOT)) end++;
      return this.add(isNumber ? "number" : "name", at, end);
    }
    if (byte === OPEN_BRACE) braces.push(false);
    return this.add("sign", at, at + 1);
  }

  private readString(start: number): number {
    const { bytes } = this;
    const quote = bytes[start];
    let at = start + 1;
    for (; at < bytes.length && bytes[at] !== LINE_FEED; at++) {
      if (bytes[at] === quote) return this.add("string", start, at + 1);
      if (bytes[at] === BACKSLASH) at++;
    }
    this.isWhole = false;
    return this.add("other", start, Math.min(at, bytes.length));
  }

  private readTemplate(start: number, textStart: number, braces: boolean[]): number {
    const { bytes } = this;
    const isOpening = textStart > start && bytes[start] === BACKTICK;
    for (let at = textStart; at < bytes.length; at++) {
      if (bytes[at] === BACKTICK) return this.add(isOpening ? "string" : "other", start, at + 1);
      if (bytes[at] === BACKSLASH) at++;
      else if (bytes[at] === DOLLAR && bytes[at + 1] === OPEN_BRACE) {
        braces.push(true);
        return this.add("other", start, at + 2);
      }
    }
    this.isWhole = false;
    return this.add("other", start, bytes.length);
  }

  /** A comment, a division or a regular expression. */
  private readFromSlash(start: number): number {
    const { bytes } = this;
    let at = start + 1;
    if (bytes[at] === SLASH) return bytes.indexOf(LINE_FEED, at) + 1 || bytes.length;
    if (bytes[at] === STAR) {
      for (at += 2; at < bytes.length && !(bytes[at] === SLASH && bytes[at - 1] === STAR);) at++;
      return at + 1;
    }
    if (this.endsInValue()) return this.add("sign", start, at);
    for (let isInClass = false; at < bytes.length && bytes[at] !== LINE_FEED; at++) {
      if (bytes[at] === BACKSLASH) at++;
      else if (bytes[at] === OPEN_BRACKET || bytes[at] === CLOSE_BRACKET) isInClass = bytes[at] === OPEN_BRACKET;
      else if (bytes[at] === SLASH && !isInClass) break;
    }
    return this.add("other", start, Math.min(at + 1, bytes.length));
  }

  private endsInValue(): boolean {
    const last = this.count - 1;
    if (this.kind(last) === "sign") return this.isSign(last, ")]");
    return last >= 0 && !this.isAnyOf(last, WORDS_BEFORE_A_VALUE);
  }
}
