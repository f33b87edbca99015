import { getOrCreate, unique } from "./collections";
import { PathTree } from "./path-tree";
import { folderOf, joinPath, percentDecode, shallowestFirst, withoutOrigin, withoutQuery } from "./paths";

/** Finds the file of a build that a URL or path means, without knowing where the build is served from. */
export class PathIndex {
  private readonly paths: Set<string>;
  private byEnd: PathTree | undefined;
  /** For paths that end alike, the same by their folders. */
  private readonly byStart = new Map<PathTree, PathTree>();

  constructor(paths: Iterable<string>) {
    this.paths = new Set(paths);
  }

  has(path: string): boolean {
    return this.paths.has(path);
  }

  /** The file that `reference` names when it is read as relative to the file `from`. */
  resolveExactly(reference: string, from: string): string | undefined {
    return spellingsOf(reference)
      .map((spelling) => joinPath(folderOf(from), spelling))
      .find((path) => this.paths.has(path));
  }

  /** As `resolveExactly`, or else the file whose path ends most like the reference, and lies nearest to `from`. */
  resolve(reference: string, from: string = ""): string | undefined {
    const exact = this.resolveExactly(reference, from);
    if (exact) return exact;
    this.byEnd ??= PathTree.of(this.paths, "from-end");
    for (const spelling of spellingsOf(reference)) {
      const alike = this.byEnd.closestTo(joinPath(spelling));
      if (!alike.depth) continue;
      const byStart = getOrCreate(this.byStart, alike, () => PathTree.of(shallowestFirst(alike.paths), "from-start"));
      return byStart.closestTo(from).firstPath;
    }
    return undefined;
  }
}

function spellingsOf(reference: string): string[] {
  const path = withoutOrigin(withoutQuery(reference));
  return unique([withoutOrigin(reference), path, percentDecode(path)]);
}
