// Lexing a script costs as much as compressing it. Most chunks import only in their first lines, or nothing at all,
// and a search for the words that come before a specifier shows that at a fraction of the cost.
import { decodeUtf8, encodeUtf8 } from "../sourcemap/encoding";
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

/** What looks like an ES import, though it may stand in a string or a comment. */
export interface ImportSite {
  /** Null where it is not plain to see. */
  specifier: string | null;
  /** The script must be lexed this far to be sure of it. */
  end: number;
}

/** Every ES import of a script is among these. */
export function importSitesIn(bytes: Uint8Array): ImportSite[] {
  const sites: ImportSite[] = [];
  for (const keyword of ["import", "from"]) {
    for (const offset of offsetsOf(keyword, bytes)) {
      const after = offset + keyword.length;
      const next = String.fromCharCode(bytes[after]);
      if (NOT_A_KEYWORD.test(next) || (keyword === "from" && CALL_OR_MEMBER.test(next))) continue;
      const text = decodeUtf8(bytes.subarray(after, after + REACH));
      const [written, call, , specifier] = PLAIN_SPECIFIER.exec(text) ?? [];
      if (written) sites.push({ specifier, end: call ? bytes.length : after + encodeUtf8(written).length });
      else if (UNCLEAR.test(text)) return [{ specifier: null, end: bytes.length }];
    }
  }
  return sites;
}

/** The offset after which a script surely has no ES import of a wanted specifier. */
export const endOfImports = (sites: readonly ImportSite[], isWanted: (specifier: string) => boolean): number =>
  sites.reduce(
    (last, { specifier, end }) => (specifier === null || isWanted(specifier) ? Math.max(last, end) : last),
    0,
  );
