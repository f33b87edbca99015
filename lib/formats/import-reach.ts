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

/** The offset after which a script surely has no ES import of a wanted specifier. */
export function endOfImports(bytes: Uint8Array, isWanted: (specifier: string) => boolean): number {
  let end = 0;
  for (const keyword of ["import", "from"]) {
    for (const offset of offsetsOf(keyword, bytes)) {
      const after = offset + keyword.length;
      if (NOT_A_KEYWORD.test(String.fromCharCode(bytes[after]))) continue;
      const text = decodeUtf8(bytes.subarray(after, after + REACH));
      if (keyword === "from" && CALL_OR_MEMBER.test(text)) continue;
      const [written, call, , specifier] = PLAIN_SPECIFIER.exec(text) ?? [];
      if (written ? !isWanted(specifier) : !UNCLEAR.test(text)) continue;
      if (!written || call) return bytes.length;
      end = Math.max(end, after + encodeUtf8(written).length);
    }
  }
  return end;
}
