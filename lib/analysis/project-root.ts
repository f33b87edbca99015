import { installFolderOf, packageAt } from "../report/package-path";
import { groupBy, maxBy } from "../util/collections";
import { outermostAmong } from "../util/folders";
import { commonPrefixLength, folderOf } from "../util/paths";

/** The folder to cut from these absolute paths. */
export function findProjectRoot(paths: string[]): string | null {
  if (!paths.length) return null;
  const byFolder = groupBy(paths, installFolderOf);
  const ownPaths = (byFolder.get(null) ?? []).filter((path) => !packageAt(path));
  const folders = [...byFolder.keys()].filter((folder) => folder !== null);
  // A globally installed tool brings a `node_modules` too; the project's is the one with its code under it.
  const outermostOf = outermostAmong(folders);
  const ownByFolder = groupBy(ownPaths, outermostOf);
  const best = maxBy(
    folders.filter((folder) => outermostOf(`${folder}/`) === folder),
    (folder) => (ownByFolder.get(folder)?.length ?? 0) * paths.length + (byFolder.get(folder)?.length ?? 0),
  );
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
