import type * as ES from "estree";

/** A node that knows its parent and its place, as `Script` leaves them. */
export type Node = ES.Node & { parent?: Node; range?: [number, number] };
export type NodeOf<Type extends Node["type"]> = Extract<Node, { type: Type }>;
export type FunctionNode = NodeOf<"FunctionDeclaration" | "FunctionExpression" | "ArrowFunctionExpression">;
export type Call = ES.SimpleCallExpression & Node;

export const startOf = (node: Node): number => node.range?.[0] ?? 0;
export const isInside = (inner: Node, outer: Node): boolean =>
  startOf(inner) >= startOf(outer) && startOf(inner) < (outer.range?.[1] ?? 0);

export const isFunction = (node: Node | null | undefined): node is FunctionNode =>
  node?.type === "FunctionDeclaration" ||
  node?.type === "FunctionExpression" ||
  node?.type === "ArrowFunctionExpression";

export const isCall = (node: Node | null | undefined): node is Call => node?.type === "CallExpression";

const isNode = (value: unknown): value is Node => typeof (value as Node | null)?.type === "string";

/** Visits a tree in source order, parents first. Returning false skips a node's children. */
export function walk(root: Node, visit: (node: Node, parent: Node | undefined) => boolean | void): void {
  const nodes: Node[] = [root];
  const parents: (Node | undefined)[] = [root.parent];
  for (let node; (node = nodes.pop());) {
    if (visit(node, parents.pop()) === false) continue;
    const children = childrenOf(node);
    for (let index = children.length - 1; index >= 0; index--) {
      nodes.push(children[index]);
      parents.push(node);
    }
  }
}

function childrenOf(node: Node): Node[] {
  const children: Node[] = [];
  for (const key in node) {
    const value: unknown = node[key as keyof Node];
    if (typeof value !== "object" || key === "parent" || key === "range") continue;
    if (isNode(value)) children.push(value);
    else if (Array.isArray(value)) for (const item of value) if (isNode(item)) children.push(item);
  }
  return children;
}

export function nodesIn<Type extends Node["type"]>(root: Node, type: Type): NodeOf<Type>[] {
  const found: Node[] = [];
  walk(root, (node) => void (node.type === type && found.push(node)));
  return found as NodeOf<Type>[];
}

/** As `nodesIn`, but not those of the functions inside `root`. */
export function ownNodesIn<Type extends Node["type"]>(root: Node, type: Type): NodeOf<Type>[] {
  const found: Node[] = [];
  walk(root, (node) => {
    if (node.type === type) found.push(node);
    return node === root || !isFunction(node);
  });
  return found as NodeOf<Type>[];
}

/** Nearest first. */
export function* ancestorsOf(node: Node): Generator<Node> {
  for (let next = node.parent; next; next = next.parent) yield next;
}

export function functionAround(node: Node): FunctionNode | undefined {
  for (const ancestor of ancestorsOf(node)) if (isFunction(ancestor)) return ancestor;
  return undefined;
}

/** A string or number that is written out, in any kind of quotes. */
export function literalOf(node: Node | null | undefined): string | number | undefined {
  if (node?.type === "TemplateLiteral" && !node.expressions.length) return node.quasis[0].value.cooked ?? undefined;
  if (node?.type !== "Literal") return undefined;
  return typeof node.value === "string" || typeof node.value === "number" ? node.value : undefined;
}

/** The `b` of `a.b`, `a["b"]` or `{ b: … }`. */
export function keyOf(node: Node | null | undefined): string | undefined {
  if (node?.type !== "MemberExpression" && node?.type !== "Property") return undefined;
  const key = node.type === "Property" ? node.key : node.property;
  return key.type === "Identifier" && !node.computed ? key.name : literalOf(key)?.toString();
}

/** The callee without the `(0, …)` that bundlers put around an imported function. */
export function calleeOf({ callee }: Call): Node {
  return callee.type === "SequenceExpression" ? callee.expressions[callee.expressions.length - 1] : callee;
}

/** The `f` of `f()` or `a.f()`. */
export function calledName(call: Call): string | undefined {
  const callee = calleeOf(call);
  return callee.type === "Identifier" ? callee.name : keyOf(callee);
}

/** The `a` of `a.b`. */
export const objectOf = (node: Node | null | undefined): Node | undefined =>
  node?.type === "MemberExpression" ? node.object : undefined;

export const isAssignedTo = (node: Node): boolean =>
  node.parent?.type === "AssignmentExpression" && node.parent.left === node;

/** The fixed text of a string, or of each part of a template. */
export function textsOf(node: Node): string[] {
  if (node.type === "TemplateLiteral") return node.quasis.map(({ value }) => value.cooked ?? "");
  return node.type === "Literal" && typeof node.value === "string" ? [node.value] : [];
}

/** The strings and templates that hold some words. */
export function stringsWith(root: Node, words: string): Node[] {
  const found: Node[] = [];
  walk(root, (node) => void (textsOf(node).some((text) => text.includes(words)) && found.push(node)));
  return found;
}
