// What frameworks share in describing their output.
import { outermostAmong } from "../util/folders";
import { folderOf, joinPath } from "../util/paths";
import type { BuildFacts, DeclaredEntry } from "./build-facts";
import type { Placement } from "./toolchain";

export const route = (name: string, initial: string[], lazy: string[] = []): DeclaredEntry => ({
  name,
  kind: "route",
  initial,
  lazy,
});

/** Routes that name the files to start from. What those import is found in the code. */
export const routesFrom = (from: string, entries: DeclaredEntry[], target?: string): BuildFacts => ({
  from,
  entries,
  target,
  leavesOutImports: true,
});

/** The paths that specifiers mean in the script at `importer`. They start with a slash, to be read from the build's root. */
export const resolvedFrom = (importer: string, specifiers: string[]): string[] =>
  specifiers.map((specifier) =>
    specifier.startsWith("/") ? specifier : `/${joinPath(folderOf(importer), specifier)}`,
  );

/** The path of a file below a folder, or null if it lies elsewhere. The build's root is the folder "". */
export function pathBelow(folder: string, path: string): string | null {
  if (!folder) return path;
  return path.startsWith(`${folder}/`) ? path.slice(folder.length + 1) : null;
}

/** The folder that holds the outermost folder `name` on the way to a file, or null if there is none. */
export function folderHolding(name: string, path: string | undefined): string | null {
  const at = `/${path ?? ""}`.indexOf(`/${name}/`);
  return path === undefined || at < 0 ? null : path.slice(0, Math.max(0, at - 1));
}

/** Places the files below some roots by the folder or file that each starts with there. `others` is for the rest of them. */
export function placeBelow(
  roots: readonly string[],
  places: Record<string, Placement>,
  others?: Placement,
): (path: string) => Placement | undefined {
  const rootOf = outermostAmong(roots);
  return (path) => {
    const root = rootOf(path);
    if (root === undefined) return undefined;
    const [first] = (pathBelow(root, path) ?? "").split("/", 1);
    return Object.hasOwn(places, first) ? places[first] : others;
  };
}

/** "about/index.html" and "about.html" are served at "/about". */
export const routeOfPage = (path: string): string => `/${path}`.replace(/(\/index)?\.html?$/i, "") || "/";

/** A child's path goes on from its parent's, unless it starts with a slash. */
export const joinRoute = (parent: string, child: string): string =>
  `/${child.startsWith("/") ? child : `${parent}/${child}`}`.replace(/\/+/g, "/").replace(/(?<=.)\/$/, "");
