import { getOrCreate, reachable } from "../util/collections";
import { NONE } from "./units/unit";

/** A change to the graph of units, as a search needs it. */
export interface Barrier {
  blocked: ReadonlySet<number>;
  /** By unit, its references that are gone. */
  dropped: ReadonlyMap<number, ReadonlySet<number>>;
  /** By unit, references that it gains. */
  added?: ReadonlyMap<number, readonly number[]>;
}

/** The units to which a search goes on from one. */
export type Steps = (unit: number) => readonly number[];

export const NO_BARRIER: Barrier = { blocked: new Set(), dropped: new Map() };

/** The steps that are left to a search behind a barrier. */
export function stepsBehind({ blocked, dropped, added }: Barrier, steps: Steps): Steps {
  return (unit) => {
    const gone = dropped.get(unit);
    const kept = gone ? steps(unit).filter((next) => !gone.has(next)) : steps(unit);
    return [...kept, ...(added?.get(unit) ?? [])].filter((next) => !blocked.has(next));
  };
}

/**
 * The units that some starts lead to. It tells what a barrier cuts off without searching them all again, as savings
 * try thousands of barriers. The search keeps the unit from which it first came to each, and only those whose first
 * way is broken need another.
 */
export class Reach {
  /** By unit that is reached: the one before it on its first way, or NONE for a start. */
  private readonly parents = new Map<number, number>();
  /** By unit that is reached: all the others that lead straight to it. */
  private readonly otherParents = new Map<number, number[]>();

  constructor(
    private readonly steps: Steps,
    private readonly isInside: (unit: number) => boolean = () => true,
  ) {}

  has(unit: number): boolean {
    return this.parents.has(unit);
  }

  /** Gives the units that these add. */
  addStarts(starts: readonly number[]): number[] {
    const queue: number[] = [];
    const arrive = (unit: number, parent: number): void => {
      this.parents.set(unit, parent);
      queue.push(unit);
    };
    for (const start of starts) if (!this.has(start)) arrive(start, NONE);
    for (const unit of queue) {
      for (const next of this.steps(unit)) {
        if (this.has(next)) getOrCreate(this.otherParents, next, () => []).push(unit);
        else if (this.isInside(next)) arrive(next, unit);
      }
    }
    return queue;
  }

  /** The units that are reached now, and would not be behind a barrier. */
  cutOffBy(barrier: Barrier): Set<number> {
    const { blocked, dropped, added = new Map<number, number[]>() } = barrier;
    const doubtful = this.withBrokenWay(barrier);
    const isSafe = (unit: number): boolean => this.has(unit) && !doubtful.has(unit);
    const hasOtherWay = (unit: number): boolean =>
      this.otherParents.get(unit)?.some((parent) => isSafe(parent) && !dropped.get(parent)?.has(unit)) ?? false;

    const gained = [...added].flatMap(([from, targets]) => (isSafe(from) ? targets : []));
    const isOpen = (unit: number): boolean => !isSafe(unit) && !blocked.has(unit) && this.isInside(unit);
    const waysBack = [...[...doubtful].filter(hasOtherWay), ...gained].filter(isOpen);
    const steps = stepsBehind(barrier, this.steps);
    for (const unit of reachable(waysBack, (from) => steps(from).filter(isOpen))) doubtful.delete(unit);
    return doubtful;
  }

  private withBrokenWay({ blocked, dropped }: Barrier): Set<number> {
    const childrenAmong = (units: Iterable<number>, parent: number): number[] =>
      [...units].filter((unit) => this.parents.get(unit) === parent);
    const breaks = [
      ...[...blocked].filter((unit) => this.has(unit)),
      ...[...dropped].flatMap(([from, targets]) => childrenAmong(targets, from)),
    ];
    return reachable(breaks, (unit) => childrenAmong(this.steps(unit), unit));
  }
}
