import { folderOf } from "./paths";

/** The folders that hold a path, the innermost first. The last is the root, "". */
export function foldersAbove(path: string): string[] {
  const folders = [folderOf(path)];
  while (folders[folders.length - 1]) folders.push(folderOf(folders[folders.length - 1]));
  return folders;
}

/** Finds the outermost of some folders that holds a path, in a time that does not grow with their number. */
export function outermostAmong(folders: Iterable<string>): (path: string) => string | undefined {
  const known = new Set(folders);
  return (path) => (known.size ? foldersAbove(path).findLast((folder) => known.has(folder)) : undefined);
}
