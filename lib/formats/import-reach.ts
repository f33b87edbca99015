// Lexing a script costs half as much as compressing it. A search for the words that come before a specifier is far
// cheaper, and with the script's map it mostly leaves only the first lines to be lexed, or nothing at all.
import { decodeUtf8, encodeUtf8 } from "../sourcemap/encoding";
import type { ScriptImport } from "./es-imports";
import { offsetsOf } from "./find-word";

/** How far after its keyword a specifier is looked for. */
const REACH = 600;
/** ` "./a.js"` after `from` or `import`, or `("./a.js"`. A quote that is not closed within reach does not match. */
const PLAIN_SPECIFIER = /^\s*(\(\s*)?(["'`])([^\\]*?)\2/;
/** What could still be or hide a specifier: a string, a comment, a phase as in `import.defer(`, or the end of reach. */
const UNCLEAR = /^\s*(?:\(\s*)?(["'`/]|\.(?!meta)|$)/;
/** After these, a keyword is only the start of a longer name, or an object's key. */
const NOT_A_KEYWORD = /[\w$:,;=)]/;
/** As in `Array.from(` or `range.from.line`. */
const CALL_OR_MEMBER = /^[(.]/;

/** As in `reimport(` or `System.import(`. */
const BEFORE_ANOTHER_NAME = /[\w$.#\x80-\xff]/;
/** The specifier is all of the first argument. */
const END_OF_ARGUMENT = /^\s*[,)]/;

/** What looks like an ES import, though it may stand in a string or a comment. */
export interface ImportSite {
  /** Null where it is not plain to see. */
  specifier: string | null;
  /** The script must be lexed this far to be sure of it. */
  end: number;
  /** Set where the script's map leaves no doubt that it is one, so that nothing need be lexed. */
  proven?: ScriptImport;
}

/** Whether a mapping starts between two offsets. */
type IsMapped = (start: number, end: number) => boolean;

/** Every ES import of a script is among these, in order. */
export function importSitesIn(bytes: Uint8Array, isMapped: IsMapped = () => false): ImportSite[] {
  return ["import", "from"]
    .flatMap((keyword) => offsetsOf(keyword, bytes).map((offset) => ({ keyword, offset })))
    .sort((a, b) => a.offset - b.offset)
    .flatMap(({ keyword, offset }) => siteAt(bytes, offset, keyword, isMapped) ?? []);
}

function siteAt(bytes: Uint8Array, offset: number, keyword: string, isMapped: IsMapped): ImportSite | null {
  const after = offset + keyword.length;
  const next = String.fromCharCode(bytes[after]);
  if (NOT_A_KEYWORD.test(next) || (keyword === "from" && CALL_OR_MEMBER.test(next))) return null;
  const text = decodeUtf8(bytes.subarray(after, after + REACH));
  const [written, call, quote, specifier] = PLAIN_SPECIFIER.exec(text) ?? [];
  if (!written) return UNCLEAR.test(text) ? { specifier: null, end: bytes.length } : null;

  const start = after + written.indexOf(quote);
  const end = after + encodeUtf8(written).length;
  const isKeyword = !BEFORE_ANOTHER_NAME.test(String.fromCharCode(bytes[offset - 1]));
  const isPlain = specifier !== "" && !specifier.includes("${") && !written.includes("\n");
  const isWellFormed = call ? keyword === "import" && END_OF_ARGUMENT.test(text.slice(written.length)) : quote !== "`";
  // No mapping starts in a string or a comment, unless the map has one for every word. Then the specifier has some.
  if (isKeyword && isPlain && isWellFormed && isMapped(offset, start + 1) && !isMapped(start + 1, end - 1))
    return { specifier, end, proven: { specifier, isDynamic: Boolean(call) } };
  return { specifier, end: call ? bytes.length : end };
}

export const wantedAmong = (sites: readonly ImportSite[], isWanted: (specifier: string) => boolean): ImportSite[] =>
  sites.filter(({ specifier }) => specifier === null || isWanted(specifier));
