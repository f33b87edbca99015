import type { Node } from "@babel/types";

const isNode = (value: unknown): value is Node => typeof (value as Node | null)?.type === "string";

/** Visits a syntax tree, parents first. Returning false skips a node's children. It keeps its own stack, as trees can be deep. */
export function walkSyntax(root: Node, visit: (node: Node, parent: Node | null) => boolean | void): void {
  const pending: [Node, Node | null][] = [[root, null]];
  for (let next; (next = pending.pop());) {
    const [node, parent] = next;
    if (visit(node, parent) === false) continue;
    for (const child of Object.values(node).flat().filter(isNode).reverse()) pending.push([child, node]);
  }
}
