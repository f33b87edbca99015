import type { Matches } from "@/lib/report/search-tree";
import { lineageOf, type TreeNode } from "@/lib/report/tree";
import { type Sort, sorted, sortKeyOf } from "../ui/sorting";

export interface TreeRow {
  node: TreeNode;
  depth: number;
  isExpanded: boolean;
}

interface RowOptions {
  sort: Sort;
  matches: Matches | null;
  selected: TreeNode | null;
  /** What the user has opened or closed, by id. */
  toggled: ReadonlyMap<string, boolean>;
}

/** The rows that show. Unless the user has closed them, a dominant group and the ways to the selection and to hits are open. */
export function treeRows(root: TreeNode, { sort, matches, selected, toggled }: RowOptions): TreeRow[] {
  const key = sortKeyOf(sort);
  const valueOf = (node: TreeNode): string | number =>
    key === "name" || key === "gzip" || key === "brotli" || key === "unusedBytes" ? (node[key] ?? 0) : node.bytes;
  const aboveSelection = new Set(selected?.parent ? lineageOf(selected.parent) : []);
  const aboveHits = new Set(matches?.hits.flatMap((hit) => (hit.parent ? lineageOf(hit.parent) : [])));
  const rows: TreeRow[] = [];
  const add = (nodes: TreeNode[], depth: number): void => {
    for (const node of sorted(matches ? nodes.filter((each) => matches.relevant.has(each)) : nodes, sort, valueOf)) {
      const isExpanded =
        aboveSelection.has(node) ||
        (toggled.get(node.id) ?? (aboveHits.has(node) || (!depth && node.bytes > root.bytes / 2)));
      rows.push({ node, depth, isExpanded });
      if (isExpanded) add(node.children, depth + 1);
    }
  };
  add(root.children.length ? root.children : [root], 0);
  return rows;
}
