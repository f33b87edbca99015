import { groupNameOf } from "../report/owners";
import { totalOf } from "../report/sizes";
import type { Load } from "../report/types";
import { groupBy } from "../util/collections";
import type { Pair } from "./changes";
import { moduleOf, type WholeModule } from "./match-modules";
import type { LoadMove } from "./types";

const EARLIEST_FIRST = ["initial", "async", "unknown"] as const;

function loadOf(side: WholeModule | null): Load {
  return EARLIEST_FIRST.find((load) => side?.places.some(({ file }) => file.load === load)) ?? "unknown";
}

function hasMoved({ base, head }: Pair<WholeModule>): boolean {
  const loads = [loadOf(base), loadOf(head)];
  return loads.includes("initial") && loads.includes("async");
}

export function findLoadMoves(modules: readonly Pair<WholeModule>[]): LoadMove[] {
  const groups = groupBy(modules.filter(hasMoved), (pair) => `${loadOf(pair.head)} ${groupNameOf(moduleOf(pair))}`);
  return [...groups.values()]
    .map((group) => ({
      name: groupNameOf(moduleOf(group[0])),
      from: loadOf(group[0].base),
      to: loadOf(group[0].head),
      ...totalOf(group.flatMap(({ head }) => head ?? [])),
    }))
    .sort((a, b) => b.bytes - a.bytes);
}
