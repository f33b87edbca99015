import dagre from "@dagrejs/dagre";
import type { Federation } from "@/lib/federation/types";
import { unique } from "@/lib/util/collections";
import { listOf, shorten } from "@/lib/util/wording";
import type { Point } from "../ui/surfaces";

export interface GraphLayout {
  width: number;
  height: number;
  /** By their centres. */
  nodes: (Point & { name: string; width: number; height: number })[];
  edges: (Federation["edges"][number] & { points: Point[]; label: Point & { text: string } })[];
}

const NODE_HEIGHT = 46;
const CHARACTER_WIDTH = 7.2;

export const nodeLabelOf = (name: string): string => shorten(name, 32);

/** Hosts come first and what they load after them, in layers. On a phone these run downwards if that is narrower. */
export function layOutGraph(federation: Federation, isPhone: boolean): GraphLayout {
  const across = layOutInLayers(federation, "LR");
  if (!isPhone) return across;
  const downwards = layOutInLayers(federation, "TB");
  return downwards.width < across.width ? downwards : across;
}

/** An edge that closes a cycle runs backwards. */
function layOutInLayers({ apps, edges }: Federation, rankdir: "LR" | "TB"): GraphLayout {
  const graph = new dagre.graphlib.Graph().setGraph({
    rankdir,
    nodesep: 16,
    edgesep: 8,
    ranksep: 56,
    marginx: 16,
    marginy: 16,
  });
  // Names come from builds, and the library keeps its nodes in plain objects.
  const names = unique([...apps.map(({ name }) => name), ...edges.map(({ to }) => to)]);
  const idOf = (name: string): string => `n${names.indexOf(name)}`;
  const textOf = (modules: string[]): string => shorten(listOf(modules, 2).replace(" and ", ", "), 30);
  for (const name of names)
    graph.setNode(idOf(name), {
      width: Math.max(132, nodeLabelOf(name).length * CHARACTER_WIDTH + 48),
      height: NODE_HEIGHT,
    });
  for (const { from, to, modules } of edges)
    graph.setEdge(idOf(from), idOf(to), { width: (textOf(modules).length + 2) * 6.2, height: 14, labelpos: "c" });
  dagre.layout(graph);
  return {
    width: graph.graph().width ?? 0,
    height: graph.graph().height ?? 0,
    nodes: names.map((name) => ({ name, ...(graph.node(idOf(name)) as Point & { width: number; height: number }) })),
    edges: edges.map((edge) => {
      const { points, x, y } = graph.edge(idOf(edge.from), idOf(edge.to)) as Point & { points: Point[] };
      return { ...edge, points, label: { x, y, text: textOf(edge.modules) } };
    }),
  };
}
