import { getOrCreate } from "../util/collections";
import { describeChunk } from "./chunk-name";
import { BUNDLER_RUNTIME, OWN_CODE, ownerOf } from "./owners";
import { packageAt } from "./package-path";
import { REASONS } from "./reasons";
import { addSizes } from "./sizes";
import type { Report, ReportFile, ReportModule, Sizes } from "./types";

export const GROUPINGS = ["file", "package", "folder"] as const;
export type Grouping = (typeof GROUPINGS)[number];

export interface TreeNode extends Sizes {
  /** The names on the way to it, joined by slashes. Stable across builds, so it can stand in a link. */
  id: string;
  name: string;
  kind: "root" | "file" | "package" | "folder" | "module" | "asset" | "unattributed";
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

/** One step down the tree. `key` goes into the id, and may say more than the name. */
type Step = Pick<TreeNode, "name" | "kind"> &
  Partial<Pick<TreeNode, "package" | "owner" | "module" | "file">> & { key?: string };

export const ASSETS = "(assets)";
export const UNATTRIBUTED = "(not in any module)";

/** Unlike the path, this tells apart two copies of a package that differ only above the project. */
export const moduleKeyOf = ({ path, packageRoot }: ReportModule): string =>
  (/^(\.\.\/)*/.exec(packageRoot ?? "")?.[0] ?? "") + path;

/** The path below its package's folder, or the whole path of the project's own module. */
export const innerPathOf = (module: ReportModule): string =>
  module.packageRoot ? moduleKeyOf(module).slice(module.packageRoot.length + 1) : module.path;

export function buildTree(report: Report, files: readonly ReportFile[], grouping: Grouping): Tree {
  const root = createNode("", { name: "All files", kind: "root" }, null);
  const byId = new Map<string, TreeNode>();
  const copyCounts = new Map(report.packages.map(({ name, copies }) => [name, copies.length]));
  const versions = new Map(
    report.packages.flatMap(({ copies }) => copies.map((copy) => [copy.root, copy.version] as const)),
  );

  const add = (steps: Step[], part: Sizes & { unusedBytes?: number }): void => {
    const { bytes, unusedBytes } = part;
    let node = root;
    for (let depth = 0; ; depth++) {
      addSizes(node, part);
      node.coveredBytes += unusedBytes === undefined ? 0 : bytes;
      node.unusedBytes += unusedBytes ?? 0;
      if (depth === steps.length) return;
      const [parent, step] = [node, steps[depth]];
      let id = (depth ? `${parent.id}/` : "") + (step.key ?? step.name);
      // A name can be both a module and a folder; neither may swallow the other's bytes.
      for (let taken; (taken = byId.get(id)) && (taken.parent !== parent || isLeafKind(taken) !== isLeafKind(step));)
        id += "~";
      node = getOrCreate(byId, id, () => createNode(id, step, parent));
    }
  };

  const workspaceRoots = new Map(report.workspaces?.map(({ name, root }) => [name, root]));

  /** Of a module that is in no installed package. */
  const stepsToLocalModule = (module: ReportModule): Step[] => {
    const { path, workspace } = module;
    const leaf = { kind: "module", module } as const;
    if (workspace !== undefined) {
      const root = workspaceRoots.get(workspace) ?? "";
      const inner = pathSteps(path.slice(root.length + 1), leaf);
      const group = { kind: "package", owner: workspace } as const;
      return [...(grouping === "folder" ? pathSteps(root, group) : [{ name: workspace, ...group }]), ...inner];
    }
    const steps = pathSteps(path, leaf);
    if (module.isRuntime) {
      // A link to a module is its path, so the grouping by folder has no steps but the path's.
      if (grouping === "folder") return steps;
      return [{ name: BUNDLER_RUNTIME, kind: "package", owner: BUNDLER_RUNTIME }, ...steps];
    }
    return grouping === "package" ? [folder(OWN_CODE), ...steps] : steps;
  };

  const stepsToModule = (module: ReportModule): Step[] => {
    const { package: name, packageRoot = "" } = module;
    const leaf = { kind: "module", module } as const;
    if (name === null) return stepsToLocalModule(module);
    const inner = pathSteps(innerPathOf(module) || name, leaf);
    const hasCopies = copyCounts.get(name) !== 1;
    const copyName = versions.get(packageRoot) ?? describeRoot(packageRoot);
    if (grouping === "file")
      return [
        { key: packageRoot, name: hasCopies ? `${name} (${copyName})` : name, kind: "package", package: name },
        ...inner,
      ];
    if (grouping === "folder") return [...pathSteps(packageRoot, { kind: "package", package: name }), ...inner];
    return [
      { name, kind: "package", package: name },
      ...(hasCopies ? [{ ...folder(copyName), key: packageRoot }] : []),
      ...inner,
    ];
  };

  for (const file of files) {
    // An asset that has a module counts for that module's package and folder.
    if (file.kind === "asset" && (grouping === "file" || !file.modules.length)) {
      const name = file.asset ?? file.path;
      const steps: Step[] =
        file.scale === undefined
          ? pathSteps(name, { kind: "asset", file })
          : [...pathSteps(name, { kind: "folder" }), { name: `${file.scale}x`, kind: "asset", file }];
      add([folder(ASSETS), ...steps], file);
      continue;
    }
    const top: Step[] = grouping === "file" ? [{ key: file.path, name: describeChunk(file), kind: "file", file }] : [];
    for (const module of file.modules) add([...top, ...stepsToModule(module)], module);
    for (const part of file.unattributed) {
      if (grouping === "file") add([...top, { name: `(${part.reason})`, kind: "unattributed" }], part);
      else if (part.reason === REASONS.noMap)
        add(
          [
            folder(UNATTRIBUTED),
            folder(part.reason),
            { key: file.path, name: describeChunk(file), kind: "unattributed", file },
          ],
          part,
        );
      else add([folder(UNATTRIBUTED), { name: part.reason, kind: "unattributed" }], part);
    }
  }
  mergeLoneFolders(root, byId);
  return { root, byId };
}

/** Tells a copy of a package by where it is installed. */
function describeRoot(root: string): string {
  const above = root.slice(0, Math.max(0, root.lastIndexOf("node_modules/")));
  return above ? `in ${packageAt(above)?.name ?? above.slice(0, -1)}` : "top level";
}

const folder = (name: string): Step => ({ name, kind: "folder" });
const isLeafKind = ({ kind }: Pick<TreeNode, "kind">): boolean =>
  kind === "module" || kind === "asset" || kind === "unattributed";

function pathSteps(path: string, last: Omit<Step, "name">): Step[] {
  // A description, such as a data URL, has slashes that are no folders.
  const names = /^data:|^(external|remote|container|ignored|consume|provide)[ |]/.test(path) ? [path] : path.split("/");
  return names.map((name, index) => (index === names.length - 1 ? { name, ...last } : folder(name)));
}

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
