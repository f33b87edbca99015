// Coverage is offsets into a text. Laid over another text it still gives figures, and all of them are wrong.
import type { ScriptCoverage } from "../formats/coverage";
import { isWordByte } from "../sourcemap/fit";
import type { GeneratedText } from "../sourcemap/generated-text";
import type { GeneratedFile } from "./generated-file";

// Servers and editors add or drop a last line break.
const LENGTH_SLACK = 2;
const MOST_MISFITS = 0.02;
const FUNCTION_START = /^[\p{ID_Start}$_(*[#"'\d]/u;
const DECLARED = /^(?:async\s+)?function\b\s*\*?\s*([\w$]*)(?=\s*\()/;
const HEAD_BYTES = 120;
// A deployment may take the comment that names the map off a file, or put it on.
const NO_MORE_CODE = /^\s*($|\/[/*][#@])/;

/** Whether a run was recorded on this text. Without the text that ran, its ranges have to show it. */
export function isRecordedOn(run: ScriptCoverage, { text, links }: GeneratedFile): boolean {
  const { length } = text.bytes;
  const comment = links.comments.at(-1);
  const codeEnd = comment && comment.end >= length - LENGTH_SLACK ? comment.start : length;
  if (run.text !== null) {
    const code = text.slice(0, codeEnd).trimEnd();
    const ran = run.text.replace(/^\ufeff/, "");
    return ran.startsWith(code) && NO_MORE_CODE.test(ran.slice(code.length));
  }

  const isAnEnd = (units: number): boolean =>
    [length, codeEnd].some((end) => Math.abs(text.offsetOfUnit(units) - end) <= LENGTH_SLACK);
  if (run.length !== null && !isAnEnd(run.length)) return false;
  const isCut = ({ start, end }: { start: number; end: number }): boolean =>
    !isBetweenTokens(text, start) || !isBetweenTokens(text, end);
  const listsFunctions = run.length !== null || run.functions.length > 0;
  if (!listsFunctions) return run.ranges.filter(isCut).length <= MOST_MISFITS * run.ranges.length;
  const misfits = run.functions.filter((each) => isCut(each) || !isFunctionAt(text, each));
  return misfits.length <= MOST_MISFITS * run.functions.length;
}

function isBetweenTokens(text: GeneratedText, units: number): boolean {
  const offset = text.offsetOfUnit(units);
  if (offset > text.bytes.length + LENGTH_SLACK) return false;
  return !isWordByte(text.bytes[offset]) || !isWordByte(text.bytes[offset - 1]);
}

function isFunctionAt(text: GeneratedText, { name, start, end }: ScriptCoverage["functions"][number]): boolean {
  const offset = text.offsetOfUnit(start);
  const head = text.slice(offset, offset + HEAD_BYTES);
  const declared = DECLARED.exec(head);
  if (!declared) return FUNCTION_START.test(head);
  const last = text.offsetOfUnit(end) - 1;
  return text.slice(last, last + 1) === "}" && (!declared[1] || !name || declared[1] === name);
}
