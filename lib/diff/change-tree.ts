import { ownerOf } from "../report/owners";
import type { Metric } from "../report/types";
import { getOrCreate } from "../util/collections";
import { changeIn } from "./changes";
import type { Diff, ModuleDiff } from "./types";

export interface ChangeNode {
  id: string;
  name: string;
  parent: ChangeNode | null;
  children: ChangeNode[];
  base: number;
  head: number;
  /** The larger size of each module in it, so that what was removed has room too. */
  area: number;
  /** The sum of its modules' changes, whichever way they went. */
  churn: number;
  module?: ModuleDiff;
}

/** The modules of both builds by package and folder. */
export function buildChangeTree(
  { modules }: Diff,
  metric: Metric,
): { root: ChangeNode; byId: Map<string, ChangeNode> } {
  const create = (id: string, name: string, parent: ChangeNode | null): ChangeNode => {
    const node = { id, name, parent, children: [], base: 0, head: 0, area: 0, churn: 0 };
    parent?.children.push(node);
    return node;
  };
  const root = create("", "All modules", null);
  const byId = new Map<string, ChangeNode>();
  modules.forEach((module, index) => {
    const path = module.head ?? module.base ?? "";
    const inner = module.package
      ? path.slice(path.lastIndexOf(`${module.package}/`) + module.package.length + 1)
      : path;
    const names = [ownerOf(module).name, ...inner.split("/")];
    const lineage = [root];
    names.forEach((name, depth) => {
      const id = depth === names.length - 1 ? `#${index}` : names.slice(0, depth + 1).join("/");
      lineage.push(getOrCreate(byId, id, () => create(id, name, lineage[depth])));
    });
    lineage[lineage.length - 1].module = module;
    const { base, head } = sizesToDraw(module, metric);
    for (const node of lineage)
      Object.assign(node, {
        base: node.base + base,
        head: node.head + head,
        area: node.area + Math.max(base, head),
        churn: node.churn + Math.abs(head - base),
      });
  });
  return { root, byId };
}

function sizesToDraw(module: ModuleDiff, metric: Metric): { base: number; head: number } {
  const { base, head } = changeIn(module, metric);
  if (module.isMapOneSided) return { base: Math.max(base, head), head: Math.max(base, head) };
  if (module.status === "unchanged") return { base: head, head };
  // A module's gzip share drifts whenever its neighbours change, so where its source is the same, raw bytes lead.
  const hasDrifted = module.isSourceChanged === false || module.bytes.delta * changeIn(module, metric).delta < 0;
  if (hasDrifted && module.bytes.head)
    return { base: Math.round((head * module.bytes.base) / module.bytes.head), head };
  return { base, head };
}
