// Small questions about ESTree nodes, which the readers of shipped code share. Nothing here loads a parser.
import type { ArrowFunctionExpression, FunctionDeclaration, FunctionExpression, Node } from "estree";

export type FunctionNode = FunctionDeclaration | FunctionExpression | ArrowFunctionExpression;

/** In UTF-16 units. A node that we made up may have no place. */
interface Placed {
  start?: number;
  end?: number;
}

export const startOf = (node: Node): number => (node as Placed).start ?? 0;
export const endOf = (node: Node): number => (node as Placed).end ?? 0;
/** For a node that is made up to stand where another does. */
export const placeOf = (node: Node): object => ({ start: startOf(node), end: endOf(node) });
export const lengthOf = (node: Node): number => endOf(node) - startOf(node);

export function isFunction(node: Node | null | undefined): node is FunctionNode {
  const type = node?.type;
  return type === "FunctionExpression" || type === "ArrowFunctionExpression" || type === "FunctionDeclaration";
}

export const nameOf = (node: Node | null | undefined): string | undefined =>
  node?.type === "Identifier" ? node.name : undefined;

/** A string or number as text. Minifiers write strings as templates too. */
export function literalOf(node: Node | null | undefined): string | undefined {
  if (node?.type === "TemplateLiteral" && !node.expressions.length) return node.quasis[0].value.cooked ?? undefined;
  if (node?.type !== "Literal") return undefined;
  return typeof node.value === "string" || typeof node.value === "number" ? String(node.value) : undefined;
}

/** The `b` of `a.b`, `a["b"]` and `{ b: 1 }`. */
export function keyOf(node: Node | null | undefined): string | undefined {
  if (node?.type !== "MemberExpression" && node?.type !== "Property") return undefined;
  const key = node.type === "Property" ? node.key : node.property;
  return literalOf(key) ?? (node.computed ? undefined : nameOf(key));
}

/** The member that `parent` reads of `node`, if the code spells it out. */
export const memberTaken = (node: Node, parent: Node | undefined): string | undefined =>
  parent?.type === "MemberExpression" && parent.object === node ? keyOf(parent) : undefined;

/** What a function returns, if it does nothing else. */
export function resultOf(node: Node | null | undefined): Node | undefined {
  if (!isFunction(node)) return undefined;
  if (node.body.type !== "BlockStatement") return node.body;
  const [only, ...others] = node.body.body;
  return only?.type === "ReturnStatement" && !others.length ? (only.argument ?? undefined) : undefined;
}

/** The function that a node calls on the spot: `(() => {})()`, `!function () {}()` or `(function () {}).call(this)`. */
export function functionCalledBy(node: Node | null | undefined): FunctionNode | undefined {
  if (node?.type === "UnaryExpression") return functionCalledBy(node.argument);
  if (node?.type !== "CallExpression") return undefined;
  const { callee } = node;
  const called = callee.type === "MemberExpression" && keyOf(callee) === "call" ? callee.object : callee;
  return isFunction(called) ? called : undefined;
}

/** `ancestors` ends with the node's parent, and is reused between calls. Returning false skips a node's children. */
export type Visitor = (node: Node, ancestors: readonly Node[]) => boolean | void;

/** Visits a tree, parents first. */
export function walk(node: Node, visit: Visitor, ancestors: Node[] = []): void {
  if (visit(node, ancestors) === false || node.type === "Identifier" || node.type === "Literal") return;
  ancestors.push(node);
  for (const key in node) {
    const value: unknown = node[key as keyof Node];
    if (typeof value !== "object" || value === null) continue;
    if (Array.isArray(value)) {
      for (const child of value as (Node | null)[]) if (child) walk(child, visit, ancestors);
    } else if ("type" in value) walk(value as Node, visit, ancestors);
  }
  ancestors.pop();
}
