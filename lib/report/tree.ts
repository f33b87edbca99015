import { getOrCreate } from "../util/collections";
import { ownerOf } from "./owners";
import { addSizes } from "./sizes";
import { type Grouping, type Step, TreeSteps } from "./tree-steps";
import type { Report, ReportFile, ReportModule, Sizes } from "./types";

export interface TreeNode extends Sizes {
  /** The names on the way to it, joined by slashes. Stable across builds, so it can stand in a link. */
  id: string;
  name: string;
  kind: Step["kind"];
  parent: TreeNode | null;
  children: TreeNode[];
  /** The package that all of it belongs to. */
  package: string | null;
  /** The name of the package, workspace or runtime that all of it belongs to. */
  owner: string | null;
  module?: ReportModule;
  /** The file that all of it lies in, when grouped by file, or that it is. */
  file?: ReportFile;
  /** Bytes that coverage speaks of, and those of them that never ran. */
  coveredBytes: number;
  unusedBytes: number;
}

export interface Tree {
  root: TreeNode;
  byId: Map<string, TreeNode>;
}

export function buildTree(report: Report, files: readonly ReportFile[], grouping: Grouping): Tree {
  const tree: Tree = { root: createNode("", { name: "All files", kind: "root" }, null), byId: new Map() };
  const steps = new TreeSteps(report, grouping);
  for (const file of files) {
    // An asset that has a module counts for that module's package and folder.
    if (file.kind === "asset" && (grouping === "file" || !file.modules.length)) {
      addPart(tree, steps.toAsset(file), file);
      continue;
    }
    for (const module of file.modules) addPart(tree, steps.toModule(file, module), module);
    for (const part of file.unattributed) addPart(tree, steps.toUnattributed(file, part), part);
  }
  mergeLoneFolders(tree.root, tree.byId);
  return tree;
}

/** Counts a part in every node on the way to it, and makes those that are missing. */
function addPart({ root, byId }: Tree, steps: readonly Step[], part: Sizes & { unusedBytes?: number }): void {
  const count = (node: TreeNode): void => {
    addSizes(node, part);
    if (part.unusedBytes === undefined) return;
    node.coveredBytes += part.bytes;
    node.unusedBytes += part.unusedBytes;
  };
  let node = root;
  count(node);
  for (const step of steps) {
    node = childAt(node, step, byId);
    count(node);
  }
}

function childAt(parent: TreeNode, step: Step, byId: Tree["byId"]): TreeNode {
  const key = step.key ?? step.name;
  // A name can be both a module and a folder; neither may swallow the other's bytes.
  for (let id = parent.parent ? `${parent.id}/${key}` : key; ; id += "~") {
    const node = getOrCreate(byId, id, () => createNode(id, step, parent));
    if (node.parent === parent && isLeafKind(node) === isLeafKind(step)) return node;
  }
}

const isLeafKind = ({ kind }: Pick<TreeNode, "kind">): boolean =>
  kind === "module" || kind === "asset" || kind === "unattributed";

function ownerNameOf(step: Step, parent: TreeNode | null): string | null {
  if (!step.module) return step.owner ?? step.package ?? parent?.owner ?? null;
  const { kind, name } = ownerOf(step.module);
  return kind === "own" ? null : name;
}

function createNode(id: string, step: Step, parent: TreeNode | null): TreeNode {
  const node: TreeNode = {
    id,
    name: step.name,
    kind: step.kind,
    parent,
    children: [],
    package: step.module ? step.module.package : (step.package ?? parent?.package ?? null),
    owner: ownerNameOf(step, parent),
    module: step.module,
    file: step.file ?? parent?.file,
    bytes: 0,
    gzip: 0,
    coveredBytes: 0,
    unusedBytes: 0,
  };
  parent?.children.push(node);
  return node;
}

/** "dist" holding only "esm" becomes "dist/esm". The id of either leads to it. */
function mergeLoneFolders(parent: TreeNode, byId: Map<string, TreeNode>): void {
  parent.children = parent.children.map((child) => {
    const ids: string[] = [];
    let node = child;
    while (node.kind === "folder" && node.children.length === 1 && !node.name.startsWith("(")) {
      ids.push(node.id);
      node = Object.assign(node.children[0], { name: `${node.name}/${node.children[0].name}`, parent });
    }
    for (const id of ids) byId.set(id, node);
    mergeLoneFolders(node, byId);
    return node;
  });
}

/** From the root down to the node itself. */
export function lineageOf<Node extends { parent: Node | null }>(node: Node): Node[] {
  return node.parent ? [...lineageOf(node.parent), node] : [node];
}
