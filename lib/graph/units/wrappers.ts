// The functions that a bundler puts around hoisted code, whose bodies are cut as if they were the top level.
import type { Node } from "estree";
import { functionCalledBy, type FunctionNode, placeOf, startOf, walk } from "../../formats/estree";
import type { Owners } from "./owners";
import { asStatement } from "./parts";
import type { Scope } from "./scope";
import { functionLongerThan } from "./shapes";
import { NONE } from "./unit";

/** Inlining gives a function statements of a few modules too, but the bundler's own wrappers are not mapped. */
const MOST_INLINED_MODULES = 3;
/** SystemJS returns the function that runs the module, after a directive and one declaration of its imports. */
const MOST_SYSTEM_STATEMENTS = 3;

/**
 * The function in a node whose body is more of the hoisted scope: one that is longer than `longLength`, as a UMD
 * factory is, or one that is run at once and holds several modules.
 */
export function wrapperIn(node: Node, owners: Owners, longLength: number): FunctionNode | undefined {
  if (node.type === "FunctionDeclaration" || node.type === "ClassDeclaration") return undefined;
  const long = functionLongerThan(node, longLength);
  const called = functionCalledBy(node);
  if (called && called === long) return called;
  const wrapper = long ?? called;
  if (wrapper?.body.type !== "BlockStatement") return undefined;

  const { body } = wrapper.body;
  const last = body.at(-1);
  const mayBeSystem = long && body.length <= MOST_SYSTEM_STATEMENTS && last?.type === "ReturnStatement";
  if (mayBeSystem && wrapperIn(last, owners, longLength)) return long;

  const modules = new Set(body.map((statement) => owners.spansOf(statement)[0]?.module ?? NONE));
  modules.delete(NONE);
  const isMapped = owners.spansIn(startOf(wrapper), startOf(wrapper.body)).length > 0;
  return modules.size > (isMapped ? MOST_INLINED_MODULES : 1) ? wrapper : undefined;
}

/** Empties a function, so that the unit around it can be read without it. */
export function detachBody(node: FunctionNode): Node[] {
  const { body } = node;
  node.body = { type: "BlockStatement", body: [], ...placeOf(body) };
  return body.type === "BlockStatement" ? body.body : [{ ...asStatement(body), ...placeOf(body) }];
}

/** Parameters hide the variables of the same names further out. */
export function scopeInside(node: FunctionNode, scope: Scope): Scope {
  for (const parameter of node.params)
    walk(parameter, (each) => {
      if (each.type === "Identifier") scope.declare(each.name);
    });
  return scope;
}
