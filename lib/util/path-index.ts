import { getOrCreate, groupBy, maxBy, unique } from "./collections";
import { folderOf, joinPath, percentDecode, withoutQuery } from "./paths";

const ORIGIN = /^([a-z][a-z0-9+.-]*:)?\/\/[^/]*/i;

/** Finds the file of a build that a URL or path means, without knowing where the build is served from. */
export class PathIndex {
  private readonly paths: Set<string>;
  private all: Candidates | undefined;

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
    const all = (this.all ??= new Candidates([...this.paths].map((path) => path.split("/"))));
    for (const spelling of spellingsOf(reference)) {
      const alike = all.endingMostLike(joinPath(spelling).split("/"));
      if (alike !== all) return alike.startingMostLike(from.split("/")).shortest();
    }
    return undefined;
  }
}

/** Paths as segments, narrowed a segment at a time. Each step is kept, as thousands of files can be called `index.js`. */
class Candidates {
  private readonly bySegmentAt = new Map<number, Map<string | undefined, Candidates>>();
  private shortestPath: string | undefined;

  constructor(private readonly paths: readonly string[][]) {}

  endingMostLike(segments: readonly string[], depth: number = 1): Candidates {
    const narrower = this.withSegment(-depth, segments.at(-depth));
    return narrower?.endingMostLike(segments, depth + 1) ?? this;
  }

  startingMostLike(segments: readonly string[], depth: number = 0): Candidates {
    const narrower = this.paths.length > 1 ? this.withSegment(depth, segments.at(depth)) : undefined;
    return narrower?.startingMostLike(segments, depth + 1) ?? this;
  }

  shortest(): string | undefined {
    return (this.shortestPath ??= maxBy(this.paths, (segments) => -segments.length)?.join("/"));
  }

  /** A negative position counts from the end. */
  private withSegment(position: number, segment: string | undefined): Candidates | undefined {
    if (segment === undefined) return undefined;
    const groups = getOrCreate(this.bySegmentAt, position, () => {
      const bySegment = groupBy(this.paths, (segments) => segments.at(position));
      return new Map([...bySegment].map(([key, paths]) => [key, new Candidates(paths)]));
    });
    return groups.get(segment);
  }
}

function spellingsOf(reference: string): string[] {
  const path = withoutQuery(reference).replace(ORIGIN, "");
  return unique([reference.replace(ORIGIN, ""), path, percentDecode(path)]);
}
