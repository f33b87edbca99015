/** The file cannot be read as a source map at all. The message completes "cannot be read: …". */
export class SourceMapError extends Error {
  override readonly name = "SourceMapError";
}

/** The map is larger than we allow, which is no fault of any one section. */
export class MapLimitError extends SourceMapError {}

export interface Problem {
  message: string;
  /** The field, as in `sections[2].map.names[7]`. */
  place: string;
  /** Mappings were lost to it, so sizes and lookups are incomplete. */
  losesMappings: boolean;
  /** An original position overflowed, so lookups may be wrong though sizes hold. */
  isOverflow?: boolean;
}

// One bad delta spoils every later segment, and the first few say all there is to say.
const MOST_PROBLEMS = 100;

/** Collects problems, each under the path of the section being read. */
export class ProblemLog {
  constructor(
    readonly problems: Problem[] = [],
    private readonly prefix: string = "",
  ) {}

  within(field: string): ProblemLog {
    return new ProblemLog(this.problems, `${this.prefix}${field}.`);
  }

  add(field: string, fault: string, losesMappings: boolean = false): void {
    const isFirstLoss = losesMappings && !this.problems.some((problem) => problem.losesMappings);
    if (this.problems.length >= MOST_PROBLEMS && !isFirstLoss) return;
    const place = this.prefix + field;
    this.problems.push({ message: `${place} ${fault}`, place, losesMappings });
  }

  /** Only the first is noted. */
  addOverflow(field: string, fault: string): void {
    if (this.problems.some((problem) => problem.isOverflow)) return;
    const place = this.prefix + field;
    this.problems.push({ message: `${place} ${fault}`, place, losesMappings: false, isOverflow: true });
  }

  fatal(field: string, fault: string): never {
    throw new SourceMapError(`${this.prefix}${field} ${fault}`);
  }
}
