interface Leaf {
  path: string;
  /** In the order in which they are compared. */
  segments: readonly string[];
}

type Direction = "from-start" | "from-end";

/**
 * Finds the paths that start, or end, most like another, in the time that it takes to read that one. A build can have
 * thousands of files that are all called `index.js`. A branch is made when it is first followed.
 */
export class PathTree {
  private branches: Map<string, PathTree> | undefined;

  private constructor(
    private readonly leaves: Leaf[],
    private readonly direction: Direction,
    /** How many segments its paths have in common with the one that was asked for. */
    readonly depth: number,
  ) {}

  static of(paths: Iterable<string>, direction: Direction): PathTree {
    const leaves = Array.from(paths, (path) => ({ path, segments: segmentsOf(path, direction) }));
    return new PathTree(leaves, direction, 0);
  }

  /** In the order in which they were given. */
  get paths(): string[] {
    return this.leaves.map(({ path }) => path);
  }

  get firstPath(): string | undefined {
    return this.leaves[0]?.path;
  }

  /** The branch that shares most segments with a path. If none shares any, that is the whole tree, at depth 0. */
  closestTo(path: string): PathTree {
    return PathTree.descend(this, segmentsOf(path, this.direction));
  }

  private static descend(root: PathTree, segments: readonly string[]): PathTree {
    let tree = root;
    for (const segment of segments) {
      tree.branches ??= tree.split();
      const branch = tree.branches.get(segment);
      if (!branch) break;
      tree = branch;
    }
    return tree;
  }

  private split(): Map<string, PathTree> {
    const branches = new Map<string, PathTree>();
    for (const leaf of this.leaves) {
      const segment = leaf.segments[this.depth];
      if (segment === undefined) continue;
      const branch = branches.get(segment);
      if (branch) branch.leaves.push(leaf);
      else branches.set(segment, new PathTree([leaf], this.direction, this.depth + 1));
    }
    return branches;
  }
}

function segmentsOf(path: string, direction: Direction): string[] {
  const segments = path.split("/");
  return direction === "from-end" ? segments.reverse() : segments;
}
