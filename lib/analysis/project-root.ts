import { installFolderOf, packageAt } from "../report/package-path";
import { groupBy, maxBy, sumOf } from "../util/collections";
import { commonPrefixLength, folderOf } from "../util/paths";

/** The folder to cut from these absolute paths. */
export function findProjectRoot(paths: string[]): string | null {
  if (!paths.length) return null;
  const byFolder = groupBy(paths, installFolderOf);
  const ownPaths = (byFolder.get(null) ?? []).filter((path) => !packageAt(path));
  const folders = [...byFolder.keys()].filter((folder) => folder !== null);
  const holds = (folder: string, path: string): boolean => !folder || `${path}/`.startsWith(`${folder}/`);
  // A globally installed tool brings a `node_modules` too; the project's is the one with its code under it.
  const ownCount = (folder: string): number => sumOf(ownPaths, (path) => Number(holds(folder, path)));
  const outermost = folders.filter((folder) => !folders.some((other) => other !== folder && holds(other, folder)));
  const best = maxBy(outermost, (folder) => ownCount(folder) * paths.length + (byFolder.get(folder)?.length ?? 0));
  if (best !== undefined) return best;

  const [first = [], ...others] = (ownPaths.length ? ownPaths : paths).map((path) => folderOf(path).split("/"));
  const shared = first.slice(
    0,
    others.reduce((length, other) => Math.min(length, commonPrefixLength(first, other)), first.length),
  );
  const sourceFolder = shared.lastIndexOf("src");
  if (sourceFolder >= 0) return shared.slice(0, sourceFolder).join("/");
  // Where only generated modules have absolute paths, all that they share is a folder such as `.nuxt`.
  return (shared.at(-1)?.startsWith(".") ? shared.slice(0, -1) : shared).join("/");
}
