// Finds the structure of a script without parsing it, which for a large bundle takes seconds and gigabytes.

const code = (character: string): number => character.charCodeAt(0);

export const [OPEN_BRACE, CLOSE_BRACE, OPEN_PAREN, CLOSE_PAREN, OPEN_BRACKET, CLOSE_BRACKET, SEMICOLON, COMMA] = [
  ..."{}()[];,",
].map(code);
const [SLASH, STAR, BACKSLASH, BACKTICK, QUOTE, DOUBLE_QUOTE, DOLLAR, DOT, PLUS, MINUS, SPACE, LF, CR] = [
  ..."/*\\`'\"$.+- \n\r",
].map(code);

const byteSet = (test: (character: string) => boolean): Uint8Array =>
  new Uint8Array(256).map((_, byte) => Number(test(String.fromCharCode(byte))));
const IS_WORD_BYTE = byteSet((character) => /[\w$\x80-\xff]/.test(character));
const IS_PUNCTUATION = byteSet((character) => "{}()[];,".includes(character));

const BEFORE_EXPRESSION = new Set(
  "return typeof case in of void delete throw else do new yield await instanceof".split(" "),
);
const BEFORE_CONDITION = new Set(["if", "while", "for", "with"]);
const LONGEST_KEYWORD = "instanceof".length;

/**
 * Visits each bracket, semicolon and comma that is code, and not part of a string, comment or regular expression. It
 * can start after any of them that is not in a template. A style sheet has only strings and block comments.
 */
export function eachPunctuation(
  bytes: Uint8Array,
  start: number,
  end: number,
  visit: (byte: number, offset: number, isInTemplate: boolean) => void,
  isStyleSheet: boolean = false,
): void {
  /** For each open brace, whether it is a template's `${`. */
  const braces: boolean[] = [];
  /** For each open parenthesis, the last byte of code before it. */
  const parens: number[] = [];
  let beforeLastParens = -1;
  let previous = -1;
  let templates = 0;
  let noPatternBefore = isStyleSheet ? Infinity : 0;

  const startsPattern = (): boolean => {
    const byte = bytes[previous];
    if (byte === CLOSE_PAREN) return BEFORE_CONDITION.has(keywordEndingAt(bytes, beforeLastParens));
    if (IS_WORD_BYTE[byte]) return BEFORE_EXPRESSION.has(keywordEndingAt(bytes, previous));
    if (byte === PLUS || byte === MINUS) return bytes[previous - 1] !== byte;
    return ![CLOSE_BRACKET, QUOTE, DOUBLE_QUOTE, BACKTICK, DOT].includes(byte);
  };

  for (let at = start; at < end; at++) {
    const byte = bytes[at];
    if (byte <= SPACE) continue;
    if (byte === QUOTE || byte === DOUBLE_QUOTE) {
      at = endOfString(bytes, at);
    } else if (byte === BACKTICK || (byte === CLOSE_BRACE && braces.pop())) {
      if (byte === BACKTICK) templates++;
      at = endOfTemplateText(bytes, at);
      if (bytes[at] === OPEN_BRACE) braces.push(true);
      else templates--;
    } else if (byte === SLASH) {
      if ((bytes[at + 1] === SLASH && !isStyleSheet) || bytes[at + 1] === STAR) {
        at = endOfComment(bytes, at);
        continue;
      }
      if (at >= noPatternBefore && startsPattern()) {
        const close = endOfPattern(bytes, at);
        if (bytes[close] === SLASH) at = close;
        else noPatternBefore = close;
      }
    } else if (IS_PUNCTUATION[byte]) {
      if (byte === OPEN_BRACE) braces.push(false);
      else if (byte === OPEN_PAREN) parens.push(previous);
      else if (byte === CLOSE_PAREN) beforeLastParens = parens.pop() ?? -1;
      visit(byte, at, templates > 0);
    }
    previous = at;
  }
}

/** The short word that ends at an offset. Empty for a property, as in `a.of / 2`. */
function keywordEndingAt(bytes: Uint8Array, last: number): string {
  let first = last + 1;
  while (IS_WORD_BYTE[bytes[first - 1]] && last - first < LONGEST_KEYWORD) first--;
  return bytes[first - 1] === DOT ? "" : String.fromCharCode(...bytes.subarray(first, last + 1));
}

// Each of these gives the offset of the last byte of what starts at `from`.

function endOfString(bytes: Uint8Array, from: number): number {
  const quote = bytes[from];
  let at = from + 1;
  for (; at < bytes.length && bytes[at] !== quote && bytes[at] !== LF; at++) {
    if (bytes[at] === BACKSLASH) at += bytes[at + 1] === CR ? 2 : 1;
  }
  return at;
}

function endOfTemplateText(bytes: Uint8Array, from: number): number {
  let at = from + 1;
  for (; at < bytes.length && bytes[at] !== BACKTICK; at++) {
    if (bytes[at] === BACKSLASH) at++;
    else if (bytes[at] === DOLLAR && bytes[at + 1] === OPEN_BRACE) return at + 1;
  }
  return at;
}

function endOfComment(bytes: Uint8Array, from: number): number {
  const isBlock = bytes[from + 1] === STAR;
  let at = from + (isBlock ? 3 : 2);
  if (isBlock) while (at < bytes.length && (bytes[at] !== SLASH || bytes[at - 1] !== STAR)) at++;
  else while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR) at++;
  return at;
}

/** The closing slash of a regular expression, or else the end of the line. */
function endOfPattern(bytes: Uint8Array, from: number): number {
  let isInClass = false;
  let at = from + 1;
  for (; at < bytes.length && bytes[at] !== LF; at++) {
    if (bytes[at] === BACKSLASH) at++;
    else if (bytes[at] === OPEN_BRACKET) isInClass = true;
    else if (bytes[at] === CLOSE_BRACKET) isInClass = false;
    else if (bytes[at] === SLASH && !isInClass) break;
  }
  return at;
}
