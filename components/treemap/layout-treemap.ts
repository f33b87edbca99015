import { type HierarchyRectangularNode, treemapSquarify } from "d3";
import type { Size } from "@/lib/client/use-size";
import { sumOf } from "@/lib/util/collections";

export interface Branch<Node> {
  children: Node[];
}

export interface Cell<Node> {
  node: Node;
  x: number;
  y: number;
  width: number;
  height: number;
  /** Its children are drawn inside it. */
  isOpen: boolean;
  hasHeading: boolean;
}

export const HEADING_HEIGHT = 19;
const PADDING = 3;
const SMALLEST_OPEN_SIDE = 22;
const SMALLEST_HEADED = { width: 56, height: 48 };
const FINGERTIP = 32;
const tile = treemapSquarify.ratio(1.3);

/**
 * Lays out what is inside `root`, parents before their children. It goes no deeper than can be seen, so its cost
 * follows the number of pixels and not the number of modules.
 */
export function layoutTreemap<Node extends Branch<Node>>(
  root: Node,
  valueOf: (node: Node) => number,
  { width, height }: Size,
): Cell<Node>[] {
  const cells: Cell<Node>[] = [];
  const fill = (nodes: Node[], left: number, top: number, right: number, bottom: number): void => {
    const children = nodes
      .map((node) => ({ node, value: valueOf(node), x0: 0, y0: 0, x1: 0, y1: 0 }))
      .filter(({ value }) => value > 0);
    children.sort((a, b) => b.value - a.value);
    const parent = { children, value: sumOf(children, (child) => child.value) };
    tile(parent as unknown as HierarchyRectangularNode<unknown>, left, top, right, bottom);

    for (const { node, x0, y0, x1, y1 } of children) {
      const [x, y] = [Math.round(x0), Math.round(y0)];
      // The last pixel on each side is the gap to the next cell.
      const size = { width: Math.round(x1) - x - 1, height: Math.round(y1) - y - 1 };
      if (size.width < 0 || size.height < 0) continue;
      const isOpen = node.children.length > 0 && Math.min(size.width, size.height) >= SMALLEST_OPEN_SIDE;
      const hasHeading = isOpen && size.width >= SMALLEST_HEADED.width && size.height >= SMALLEST_HEADED.height;
      // Too small for a heading and children, a group says more with its name than with nameless parts.
      const isNamedInstead = !hasHeading && size.width >= SMALLEST_HEADED.width;
      cells.push({
        node,
        x,
        y,
        width: Math.max(size.width, 1),
        height: Math.max(size.height, 1),
        isOpen: isOpen && !isNamedInstead,
        hasHeading,
      });
      if (hasHeading)
        fill(
          node.children,
          x + PADDING,
          y + HEADING_HEIGHT,
          x + size.width - PADDING + 1,
          y + size.height - PADDING + 1,
        );
      else if (isOpen && !isNamedInstead) fill(node.children, x, y, x + size.width + 1, y + size.height + 1);
    }
  };
  fill(root.children.length ? root.children : [root], 0, 0, width + 1, height + 1);
  return cells;
}

const holds = (cell: Cell<unknown>, x: number, y: number): boolean =>
  x >= cell.x && x <= cell.x + cell.width && y >= cell.y && y <= cell.y + cell.height;

/** The innermost cell under a point. */
export function cellAt<Node>(cells: readonly Cell<Node>[], x: number, y: number): Cell<Node> | undefined {
  return cells.findLast((cell) => holds(cell, x, y));
}

/** The innermost cell that a finger can have meant. A tap among small cells means the group around them. */
export function cellForFinger<Node>(cells: readonly Cell<Node>[], x: number, y: number): Cell<Node> | undefined {
  const under = cells.filter((cell) => holds(cell, x, y));
  return under.findLast(({ width, height }) => Math.min(width, height) >= FINGERTIP) ?? under[0];
}
