// A bundler follows the link from node_modules to a workspace package, so its files look like the project's own.
// No map holds a package.json: the folder is told by where it lies, and its name by what the other sources import.
import type { ReportWorkspace } from "../report/types";
import { getOrCreate, groupBy } from "../util/collections";
import { baseName, folderOf } from "../util/paths";

export type Workspace = Pick<ReportWorkspace, "name" | "root" | "nameFrom">;

/** A module that is in no package and no runtime. */
export interface OwnSource {
  path: string;
  /** The way up to it is longer than that to other sources of the project. */
  isOutside: boolean;
  importedNames: readonly string[];
}

/** The folders that monorepos keep packages in, with a scope's folder if there is one. */
const IN_CONTAINER = /^(?:packages|libs)\/(?:@[^/]+\/)?[^/]+(?=\/)/;
/** What stands before a package's `src` or `dist`, as in `packages/features/cart/src/index.ts`. */
const BEFORE_SOURCES = /^(?!(?:src|dist)\/)[^/]+(?:\/[^/]+){0,3}?(?=\/(?:src|dist)\/)/;
const FIRST_FOLDER = /^[^/]+(?=\/)/;
/** Folders of generated or application code, which an import may name through an alias. */
const NEVER_A_PACKAGE = /(^|\/)(\.[^/]*|src|dist|node_modules)(\/|$)|^(app|lib)(\/|$)/;

/** `declared` are names by folder, from a manifest. `installed` are the names of the build's other packages. */
export function findWorkspaces(
  sources: readonly OwnSource[],
  installed: ReadonlySet<string>,
  declared: ReadonlyMap<string, string>,
): Workspace[] {
  const known = [...declared].map(([root, name]): Workspace => ({ name, root, nameFrom: "package.json" }));
  const found = known.length ? known : inferWorkspaces(sources, installed);
  // Views and budgets know a workspace by its name, so no two things may share one.
  const byName = groupBy(found, ({ name }) => name);
  return found.map((workspace) => {
    const isTaken = installed.has(workspace.name) || byName.get(workspace.name)?.length !== 1;
    if (!isTaken) return workspace;
    const { root } = workspace;
    return { name: installed.has(root) ? `./${root}` : root, root, nameFrom: "folder" };
  });
}

/** Finds the innermost workspace that holds a path. */
export function workspaceFinder(workspaces: readonly Workspace[]): (path: string) => Workspace | undefined {
  const byRoot = new Map(workspaces.map((workspace) => [workspace.root, workspace]));
  return (path) => {
    for (let folder = folderOf(path); folder && byRoot.size; folder = folderOf(folder)) {
      if (byRoot.has(folder)) return byRoot.get(folder);
    }
    return undefined;
  };
}

function inferWorkspaces(sources: readonly OwnSource[], installed: ReadonlySet<string>): Workspace[] {
  const byFolder = groupBy(sources, ({ path }) => packageFolderOf(path));
  const importers = new Map<string, Set<string | null>>();
  for (const [folder, inside] of byFolder) {
    for (const name of inside.flatMap((source) => source.importedNames)) {
      if (!installed.has(name)) getOrCreate(importers, name, () => new Set<string | null>()).add(folder);
    }
  }
  const namesByEnding = bestNamesByEnding([...importers.keys()]);

  // Turbopack and Metro name files from the repository's root, so that none lies further up than another.
  const isFromRoot = sources.some(({ path }) => path.startsWith("apps/"));

  const workspaces: Workspace[] = [];
  for (const [root, inside] of byFolder) {
    if (root === null) continue;
    const isInContainer = IN_CONTAINER.test(`${root}/`);
    const isOutside = inside.some((source) => source.isOutside) || (isFromRoot && isInContainer);
    const hasSourceFolder = inside.some(({ path }) => BEFORE_SOURCES.test(path));
    const name = importedNameOf(root, namesByEnding);
    const folders = name === undefined ? undefined : importers.get(name);
    const isImported = name !== undefined && folders !== undefined && folders.size > Number(folders.has(root));

    // One sign alone is common in a single project: an alias named after a folder, or a folder called `libs`.
    if (isImported && (isOutside || isInContainer || hasSourceFolder)) {
      workspaces.push({ name, root, nameFrom: "imports" });
    } else if (isOutside && (isInContainer || hasSourceFolder)) {
      workspaces.push({ name: root, root, nameFrom: "folder" });
    }
  }
  return workspaces;
}

/** The folder that would hold this file's package.json, if it were a workspace's. */
function packageFolderOf(path: string): string | null {
  const folder = (BEFORE_SOURCES.exec(path) ?? IN_CONTAINER.exec(path) ?? FIRST_FOLDER.exec(path))?.[0];
  return folder === undefined || NEVER_A_PACKAGE.test(folder) ? null : folder;
}

/** `@acme/shared-ui` fits `acme-shared-ui`, `shared-ui` and `ui`. A name whose last part is all of the ending fits best. */
function bestNamesByEnding(names: readonly string[]): Map<string, string[]> {
  const index = new Map<string, string[]>();
  for (const name of names) {
    const words = name.replace("@", "").split(/[/-]/);
    for (const start of words.keys()) getOrCreate(index, words.slice(start).join("-"), (): string[] => []).push(name);
  }
  for (const [ending, fitting] of index) {
    const exact = fitting.filter((name) => baseName(name) === ending);
    if (exact.length) index.set(ending, exact);
  }
  return index;
}

/** The one imported name that fits a folder best, such as `@acme/shared-ui` or else `@acme/ui` for `libs/shared/ui`. */
function importedNameOf(root: string, namesByEnding: ReadonlyMap<string, string[]>): string | undefined {
  const folders = root.replace("@", "").split("/");
  for (const start of folders.keys()) {
    const fitting = namesByEnding.get(folders.slice(start).join("-"));
    if (fitting) return fitting.length === 1 ? fitting[0] : undefined;
  }
  return undefined;
}
