import type { Node } from "@babel/types";
import { walkSyntax } from "../formats/syntax-walk";
import { search } from "../sourcemap/binary-search";
import { comparePlaces } from "../sourcemap/lookup";
import type { Place } from "../sourcemap/types";
import { ANONYMOUS, FunctionNamer, GLOBAL } from "./function-namer";
import { parseSource } from "./parse-source";

export interface NamedFunction {
  name: string;
  start: Place;
  end: Place;
  /** The function that it is in. */
  outer: NamedFunction | undefined;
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

/** The functions of a source, in the order of their starts, named as a person would name them. Null if it cannot be parsed. */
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
      outer: undefined,
    });
  });
  functions.sort((a, b) => comparePlaces(a.start, b.start));
  functions.forEach((each, index) => (each.outer = openAt(functions[index - 1], each.start)));
  return functions;
}

/** Of a function that starts before a place, and those around it, the innermost that has not ended there. */
function openAt(latest: NamedFunction | undefined, place: Place): NamedFunction | undefined {
  let open = latest;
  while (open && comparePlaces(open.end, place) <= 0) open = open.outer;
  return open;
}

/** By binary search, as a CPU profile asks about most functions of a source. */
export function functionAt(functions: readonly NamedFunction[], place: Place): string {
  const started = search(0, functions.length, (index) => comparePlaces(functions[index].start, place) <= 0);
  return openAt(functions[started - 1], place)?.name ?? GLOBAL;
}
