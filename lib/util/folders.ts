import { unique } from "./collections";
import { foldersOf } from "./paths";

/** The folders that hold a path, the innermost first. The last is the root, "". */
export const foldersAbove = (path: string): string[] => unique(["", ...foldersOf(path)]).reverse();

/** Finds the outermost of some folders that holds a path, in a time that does not grow with their number. */
export function outermostAmong(folders: Iterable<string>): (path: string) => string | undefined {
  const known = new Set(folders);
  return (path) => (known.size ? foldersAbove(path).findLast((folder) => known.has(folder)) : undefined);
}

/** `src/cart/index.js`, `cart/index.js` and `index.js`. */
export function endingsOf(path: string): string[] {
  const endings = [path];
  for (let slash = path.indexOf("/"); slash >= 0; slash = path.indexOf("/", slash + 1))
    endings.push(path.slice(slash + 1));
  return endings;
}
