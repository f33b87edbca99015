import type { Side } from "../../report/federation-app";
import { groupBy } from "../../util/collections";

/** One of each fact. What both the page and the container have is left without a side. */
export function mergeSides<Fact extends { side?: Side }>(
  facts: readonly Fact[],
  identityOf: (fact: Fact) => unknown,
  combine: (first: Fact, other: Fact) => Fact = (first) => first,
): Fact[] {
  return [...groupBy(facts, (fact) => JSON.stringify(identityOf(fact))).values()].map((same) => {
    const { side } = same[0];
    return { ...same.reduce(combine), side: same.every((fact) => fact.side === side) ? side : undefined };
  });
}
