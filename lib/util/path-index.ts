import { groupBy, maxBy, unique } from "./collections";
import { baseName, commonPrefixLength, folderOf, joinPath, percentDecode, withoutQuery } from "./paths";

const ORIGIN = /^([a-z][a-z0-9+.-]*:)?\/\/[^/]*/i;

/** Finds the file of a build that a URL or path means, without knowing where the build is served from. */
export class PathIndex {
  private readonly paths: Set<string>;
  private readonly byName: Map<string, string[]>;

  constructor(paths: Iterable<string>) {
    this.paths = new Set(paths);
    this.byName = groupBy(this.paths, baseName);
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
    for (const spelling of spellingsOf(reference)) {
      const wanted = joinPath(spelling).split("/").reverse();
      const best = maxBy(this.byName.get(wanted[0]) ?? [], (path) => {
        const segments = path.split("/");
        const nearness = commonPrefixLength(segments, from.split("/"));
        return commonPrefixLength(segments.toReversed(), wanted) * 1e6 + nearness * 1e3 - segments.length;
      });
      if (best) return best;
    }
    return undefined;
  }
}

function spellingsOf(reference: string): string[] {
  const path = withoutQuery(reference).replace(ORIGIN, "");
  return unique([reference.replace(ORIGIN, ""), path, percentDecode(path)]);
}
