import { search } from "../sourcemap/binary-search";
import { getOrCreate } from "../util/collections";

/** A variable is declared no further than this before its use. */
const REACH = 500_000;
const ASSIGNMENT = /(?<![\w$.])([\w$]+)\s*=\s*/g;
const ASSIGNMENT_AT = new RegExp(ASSIGNMENT.source, "y");
/** Searching back from each use is quicker for a few variables, and one pass over all the code for many. */
const MOST_SEARCHED = 50;

/** Where generated code gives values to some variables. It goes by their names, and knows nothing of scopes. */
export class Assignments {
  private readonly places: Map<string, number[]> | undefined;

  constructor(
    private readonly code: string,
    variables: ReadonlySet<string>,
  ) {
    if (variables.size <= MOST_SEARCHED) return;
    this.places = new Map();
    for (const { 1: variable, index } of code.matchAll(ASSIGNMENT))
      if (variables.has(variable)) getOrCreate(this.places, variable, (): number[] => []).push(index);
  }

  /** The offsets of the values that a variable is given before `offset`, the latest first. */
  *valuesBefore(variable: string, offset: number): Generator<number> {
    for (const place of this.mentionsBetween(variable, Math.max(0, offset - REACH), offset)) {
      ASSIGNMENT_AT.lastIndex = place;
      const assignment = ASSIGNMENT_AT.exec(this.code);
      if (assignment?.[1] === variable) yield place + assignment[0].length;
    }
  }

  private *mentionsBetween(variable: string, from: number, to: number): Generator<number> {
    if (this.places) {
      const places = this.places.get(variable) ?? [];
      const last = search(0, places.length, (at) => places[at] < to) - 1;
      for (let at = last; at >= 0 && places[at] >= from; at--) yield places[at];
      return;
    }
    const before = this.code.slice(from, to);
    let at = before.lastIndexOf(variable);
    while (at >= 0) {
      yield from + at;
      at = at ? before.lastIndexOf(variable, at - 1) : -1;
    }
  }
}
