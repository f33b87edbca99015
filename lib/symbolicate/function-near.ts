// Parsing a long source takes most of a second, and one lookup needs only the declaration around its place.
import { LINE_BREAK } from "../sourcemap/generated-text";
import type { Place } from "../sourcemap/types";
import { GLOBAL } from "./function-namer";
import { functionAt, parseFunctions } from "./parse-functions";

/** A line that starts a top-level declaration, going by its lack of indentation. */
const DECLARATION =
  /^(export |import |(async )?function\*? \w|(class|type|interface|enum|declare) \w|const |let |var )/;
/** As in a library that wraps all of itself in one function. */
const INDENTED_FUNCTION = /^([ \t]+)(async )?function\*? \w/;
/** Has no markup, which the lexer could take for code. */
const PLAIN_SCRIPT = /\.[cm]?[jt]s$/;

/** Null if no declaration around the place is sound code on its own, as when a cut falls in a string or a comment. */
export async function functionNear(path: string, text: string, { line, column }: Place): Promise<string | null> {
  const lines = text.split(LINE_BREAK);
  const nameWithin = (first: number, end: number): string | null => {
    const functions = parseFunctions(path, lines.slice(first, end).join("\n"), false);
    return functions && functionAt(functions, { line: line - first, column });
  };

  const first = lines.findLastIndex((each, index) => index <= line && DECLARATION.test(each));
  const indented = indentedFunctionAround(lines, line, first);
  const inner = indented && nameWithin(...indented);
  if (inner && inner !== GLOBAL) return inner;
  if (first < 0) return null;

  const next = lines.findIndex((each, index) => index > line && DECLARATION.test(each));
  const name = nameWithin(first, next < 0 ? lines.length : next);
  if (name !== GLOBAL) return name;
  return PLAIN_SCRIPT.test(path) && (await isClosed(lines.slice(0, first).join("\n"))) ? GLOBAL : null;
}

/** The lines of the last such function that starts before `line` and after `above`, if it ends after `line`. */
function indentedFunctionAround(lines: string[], line: number, above: number): [first: number, end: number] | null {
  const first = lines.findLastIndex((each, index) => index <= line && index > above && INDENTED_FUNCTION.test(each));
  if (first < 0) return null;
  const closing = `${INDENTED_FUNCTION.exec(lines[first])?.[1]}}`;
  const last = lines.findIndex((each, index) => index > first && each.trimEnd() === closing);
  return last >= line ? [first, last + 1] : null;
}

/** What follows is at the top level only if this leaves no bracket open, since a wrapper's body is often not indented. */
async function isClosed(code: string): Promise<boolean> {
  const { esImportsOf } = await import("../formats/es-imports");
  return (await esImportsOf(code)) !== null;
}
