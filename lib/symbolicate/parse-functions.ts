import type { Node } from "@babel/types";
import { walkSyntax } from "../formats/syntax-walk";
import { LINE_BREAK } from "../sourcemap/generated-text";
import { comparePlaces } from "../sourcemap/lookup";
import type { Place } from "../sourcemap/types";
import { ANONYMOUS, FunctionNamer } from "./function-namer";
import { parseSource } from "./parse-source";

export interface NamedFunction {
  name: string;
  start: Place;
  end: Place;
}

// What runs in a frame of its own. A class stands for its constructor, if it has none, and for its head.
const RUNS_IN_A_FRAME = new Set([
  "FunctionDeclaration",
  "FunctionExpression",
  "ArrowFunctionExpression",
  "ObjectMethod",
  "ClassMethod",
  "ClassPrivateMethod",
  "ClassProperty",
  "ClassPrivateProperty",
  "ClassAccessorProperty",
  "StaticBlock",
  "ClassDeclaration",
  "ClassExpression",
]);
const GLOBAL = "<global>";
const DECLARATION =
  /^(export |import |(async )?function\*? \w|(class|type|interface|enum|declare) \w|const |let |var )/;

/** The functions of a source, outer before inner, named as a person would name them. Null if it cannot be parsed. */
export function parseFunctions(path: string, text: string, isLenient: boolean = true): NamedFunction[] | null {
  const parsed = parseSource(path, text, isLenient);
  if (!parsed) return null;
  const parents = new Map<Node, Node | null>();
  const namer = new FunctionNamer(parents, text);

  const functions: NamedFunction[] = [];
  walkSyntax(parsed, (node, parent) => {
    parents.set(node, parent);
    if (!RUNS_IN_A_FRAME.has(node.type) || !node.loc) return;
    const { start, end } = node.loc;
    functions.push({
      name: namer.nameOf(node) ?? ANONYMOUS,
      start: { line: start.line - 1, column: start.column },
      end: { line: end.line - 1, column: end.column },
    });
  });
  return functions;
}

export function functionAt(functions: readonly NamedFunction[], place: Place): string {
  return (
    functions.findLast(({ start, end }) => comparePlaces(start, place) <= 0 && comparePlaces(place, end) < 0)?.name ??
    GLOBAL
  );
}

/**
 * The function at a place, from only the unindented declaration around it, which spares parsing a long source. Null
 * if that is not sound code on its own, as when the cut fell in a string or a comment, or has no function there.
 */
export function functionNear(path: string, text: string, { line, column }: Place): string | null {
  const lines = text.split(LINE_BREAK);
  const first = lines.findLastIndex((each, index) => index <= line && DECLARATION.test(each));
  if (first < 0) return null;
  const next = lines.findIndex((each, index) => index > line && DECLARATION.test(each));
  const functions = parseFunctions(path, lines.slice(first, next < 0 ? undefined : next).join("\n"), false);
  const name = functions && functionAt(functions, { line: line - first, column });
  return name === GLOBAL ? null : name;
}
