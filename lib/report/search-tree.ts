import type { TreeNode } from "./tree";

export interface Matches {
  /** The outermost nodes that match, largest first. */
  hits: TreeNode[];
  /** The hits, what is inside them, and what leads to them. */
  relevant: Set<TreeNode>;
}

/** Every word of the query must occur in a node's name, or in its module's path. */
export function searchTree(root: TreeNode, query: string): Matches | null {
  const words = query.toLowerCase().split(/\s+/).filter(Boolean);
  if (!words.length) return null;
  const matches: Matches = { hits: [], relevant: new Set() };
  const visit = (node: TreeNode, isInsideHit: boolean): boolean => {
    const text = isInsideHit || !node.parent ? "" : (node.module?.path ?? node.name).toLowerCase();
    const isHit = words.every((word) => text.includes(word));
    if (isHit) matches.hits.push(node);
    let isRelevant = isHit || isInsideHit;
    for (const child of node.children) if (visit(child, isHit || isInsideHit)) isRelevant = true;
    if (isRelevant) matches.relevant.add(node);
    return isRelevant;
  };
  visit(root, false);
  matches.hits.sort((a, b) => b.bytes - a.bytes);
  return matches;
}
