// Where in the tree each part of a build goes, in each grouping.
import { describeChunk } from "./chunk-name";
import { innerPathOf } from "./module-keys";
import { BUNDLER_RUNTIME, OWN_CODE } from "./owners";
import { packageAt } from "./package-path";
import { REASONS } from "./reasons";
import type { Report, ReportFile, ReportModule, Unattributed } from "./types";

export const GROUPINGS = ["file", "package", "folder"] as const;
export type Grouping = (typeof GROUPINGS)[number];

export const ASSETS = "(assets)";
export const UNATTRIBUTED = "(not in any module)";

/** One step down the tree. */
export interface Step {
  name: string;
  /** It goes into the id in place of the name, and may say more. */
  key?: string;
  kind: "root" | "file" | "package" | "folder" | "module" | "asset" | "unattributed";
  package?: string;
  owner?: string;
  module?: ReportModule;
  file?: ReportFile;
}

/** Words before any slash, as in `external "@acme/ui"` or `ignored|/src|fs`. */
const STARTS_WITH_WORDS = /^[^/ |]+[ |]/;

export class TreeSteps {
  private readonly copyCounts: Map<string, number>;
  private readonly versions: Map<string, string | null>;
  private readonly workspaceRoots: Map<string, string>;

  constructor(
    { packages, workspaces = [] }: Report,
    private readonly grouping: Grouping,
  ) {
    this.copyCounts = new Map(packages.map(({ name, copies }) => [name, copies.length]));
    this.versions = new Map(packages.flatMap(({ copies }) => copies).map(({ root, version }) => [root, version]));
    this.workspaceRoots = new Map(workspaces.map(({ name, root }) => [name, root]));
  }

  toAsset(file: ReportFile): Step[] {
    const path = file.asset ?? file.path;
    if (file.scale === undefined) return [folder(ASSETS), ...pathSteps(path, { kind: "asset", file })];
    return [folder(ASSETS), ...pathSteps(path, { kind: "folder" }), { name: `${file.scale}x`, kind: "asset", file }];
  }

  toModule(file: ReportFile, module: ReportModule): Step[] {
    const steps = module.package === null ? this.toLocalModule(module) : this.toInstalledModule(module, module.package);
    return this.grouping === "file" ? [fileStep(file, "file"), ...steps] : steps;
  }

  toUnattributed(file: ReportFile, { reason }: Unattributed): Step[] {
    if (this.grouping === "file") return [fileStep(file, "file"), { name: `(${reason})`, kind: "unattributed" }];
    if (reason === REASONS.noMap) return [folder(UNATTRIBUTED), folder(reason), fileStep(file, "unattributed")];
    return [folder(UNATTRIBUTED), { name: reason, kind: "unattributed" }];
  }

  private toLocalModule(module: ReportModule): Step[] {
    const { grouping } = this;
    const { path, workspace } = module;
    const leaf = { kind: "module", module } as const;
    if (workspace !== undefined) {
      const root = this.workspaceRoots.get(workspace) ?? "";
      const group = { kind: "package", owner: workspace } as const;
      const outer = grouping === "folder" ? pathSteps(root, group) : [{ name: workspace, ...group }];
      return [...outer, ...pathSteps(path.slice(root.length + 1), leaf)];
    }
    const steps = isDescribed(module) ? [{ name: path, ...leaf }] : pathSteps(path, leaf);
    // A link to a module is its path, so the grouping by folder has no steps but the path's.
    if (grouping === "folder") return steps;
    if (module.isRuntime) return [{ name: BUNDLER_RUNTIME, kind: "package", owner: BUNDLER_RUNTIME }, ...steps];
    return grouping === "package" ? [folder(OWN_CODE), ...steps] : steps;
  }

  private toInstalledModule(module: ReportModule, name: string): Step[] {
    const { packageRoot = "" } = module;
    const inner = pathSteps(innerPathOf(module) || name, { kind: "module", module });
    const group = { kind: "package", package: name } as const;
    if (this.grouping === "folder") return [...pathSteps(packageRoot, group), ...inner];

    const hasCopies = this.copyCounts.get(name) !== 1;
    const copy = hasCopies ? (this.versions.get(packageRoot) ?? describeRoot(packageRoot)) : null;
    if (this.grouping === "file")
      return [{ key: packageRoot, name: copy ? `${name} (${copy})` : name, ...group }, ...inner];
    return copy
      ? [{ name, ...group }, { ...folder(copy), key: packageRoot }, ...inner]
      : [{ name, ...group }, ...inner];
  }
}

/**
 * Its name is a description, whose slashes are no folders: a data URL, or words by which a bundler names code of its
 * own. A folder of the project can have a space in its name too, but a toolchain does not take that for its runtime.
 */
const isDescribed = ({ path, isRuntime }: ReportModule): boolean =>
  path.startsWith("data:") || (isRuntime === true && STARTS_WITH_WORDS.test(path));

/** Tells a copy of a package by where it is installed. */
function describeRoot(root: string): string {
  const above = root.slice(0, Math.max(0, root.lastIndexOf("node_modules/")));
  return above ? `in ${packageAt(above)?.name ?? above.slice(0, -1)}` : "top level";
}

const folder = (name: string): Step => ({ name, kind: "folder" });

const fileStep = (file: ReportFile, kind: Step["kind"]): Step => ({
  key: file.path,
  name: describeChunk(file),
  kind,
  file,
});

function pathSteps(path: string, last: Omit<Step, "name">): Step[] {
  const names = path.split("/");
  return names.map((name, index) => (index === names.length - 1 ? { name, ...last } : folder(name)));
}
