import type { Metric, Sizes } from "../report/types";
import { groupBy } from "../util/collections";
import type { Change, Changes, Status } from "./types";

export const changeOf = (base: number, head: number): Change => ({ base, head, delta: head - base });

export function changesOf(base: Sizes | null | undefined, head: Sizes | null | undefined): Changes {
  const hasBrotli = (base?.brotli ?? head?.brotli) !== undefined;
  return {
    bytes: changeOf(base?.bytes ?? 0, head?.bytes ?? 0),
    gzip: changeOf(base?.gzip ?? 0, head?.gzip ?? 0),
    ...(hasBrotli && { brotli: changeOf(base?.brotli ?? 0, head?.brotli ?? 0) }),
  };
}

export const changeIn = (changes: Changes, metric: Metric): Change => changes[metric] ?? changeOf(0, 0);

export function statusOf(base: unknown, head: unknown, isChanged: boolean): Status {
  if (!base) return "added";
  if (!head) return "removed";
  return isChanged ? "changed" : "unchanged";
}

export const largestChangeFirst = (a: Changes, b: Changes): number => Math.abs(b.bytes.delta) - Math.abs(a.bytes.delta);

export interface Pair<T> {
  base: T | null;
  head: T | null;
}

/** Two items that may be one. The higher the score, the likelier. */
export interface Candidate<T> {
  base: T;
  head: T;
  score: number;
}

/** Pairs the items of two builds in rounds, from the surest evidence to the least. Each item is paired once. */
export class Matcher<T> {
  readonly base: Set<T>;
  readonly head: Set<T>;
  readonly pairs: Pair<T>[] = [];

  constructor(base: Iterable<T>, head: Iterable<T>) {
    this.base = new Set(base);
    this.head = new Set(head);
  }

  pair(base: T, head: T): void {
    if (!this.base.has(base) || !this.head.has(head)) return;
    this.base.delete(base);
    this.head.delete(head);
    this.pairs.push({ base, head });
  }

  /** Items with the same key, in the order given. An item with no key sits the round out. */
  byKey(keyOf: (item: T) => string | null | undefined | false): this {
    const waiting = groupBy([...this.base].reverse(), keyOf);
    for (const head of this.head) {
      const key = keyOf(head);
      const base = key ? waiting.get(key)?.pop() : undefined;
      if (base !== undefined) this.pair(base, head);
    }
    return this;
  }

  byScore(candidates: readonly Candidate<T>[]): this {
    for (const { base, head } of candidates.toSorted((a, b) => b.score - a.score)) this.pair(base, head);
    return this;
  }

  /** The pairs, and then all that is left over on either side. */
  all(): Pair<T>[] {
    return [
      ...this.pairs,
      ...[...this.base].map((base) => ({ base, head: null })),
      ...[...this.head].map((head) => ({ base: null, head })),
    ];
  }
}
