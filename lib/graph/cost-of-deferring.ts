import { totalOf } from "../report/sizes";
import type { Sizes } from "../report/types";
import { groupBy } from "../util/collections";
import type { CodeGraph, UseEdge } from "./code-graph";

/** `123(e, t, n) { n.d(t, { A: () => r }); … }`, and `r = n(123)` with its `(0, r.A)`, once minified. */
const WRAPPER_BYTES = 30;
const REQUEST_BYTES = 12;
/** What gzip leaves of that. Ids compress badly. */
const GZIP_RATIO = 0.38;

/** What the bundler adds at start when some units move into a chunk of their own. */
export function costOfDeferring(graph: CodeGraph, moved: readonly number[]): Sizes {
  const homes = moved.map((index) => graph.units[index]).filter(({ role }) => role === "module");
  if (!homes.length) return totalOf([]);
  const movers = new Set(homes.map(({ module }) => module));
  const bytes = graph.tablesSharedModules
    ? Math.max(0, tableBytes(graph, movers, true) - tableBytes(graph, movers, false))
    : 0;
  return totalOf([graph.loader ?? totalOf([]), { bytes, gzip: Math.round(bytes * GZIP_RATIO) }]);
}

/**
 * A module is hoisted into another only if all of its importers are. So one that the new chunk uses gets a wrapper,
 * and then so does all that it shares with the rest. Counts the wrappers and requests of the modules that stay.
 */
function tableBytes({ edges, units, entries }: CodeGraph, movers: ReadonlySet<number>, haveMoved: boolean): number {
  const wrapperOf = new Map(
    units.filter(({ role }) => role === "module").map(({ module, holder }) => [module, holder]),
  );
  const isWrapped = new Set(units.filter(({ role }) => role === "wrapper").map(({ module }) => module));
  const importers = groupBy(edges, ({ to }) => to);
  const hosts = new Map<number, number>();
  let bytes = 0;
  for (const module of importersFirst(entries, edges)) {
    const from = (importers.get(module) ?? []).map((edge) => edge.from);
    const known = new Set(from.flatMap((importer) => hosts.get(importer) ?? []));
    const isInTable = from.some((importer) => wrapperOf.get(importer) !== wrapperOf.get(module));
    const crossesChunks = haveMoved && from.some((importer) => movers.has(importer) !== movers.has(module));
    const isHoisted = known.size === 1 && !isInTable && !crossesChunks;
    hosts.set(module, isHoisted ? [...known][0] : module);
    if (isHoisted || movers.has(module) || isWrapped.has(module)) continue;
    bytes += WRAPPER_BYTES + REQUEST_BYTES * [...known].filter((host) => !movers.has(host)).length;
  }
  return bytes;
}

/** Reverse post-order, in which a module follows all its importers but those in a cycle with it. */
function importersFirst(entries: readonly number[], edges: readonly UseEdge[]): number[] {
  const outgoing = groupBy(edges, ({ from }) => from);
  const order: number[] = [];
  const seen = new Set(entries);
  for (const stack = [...entries]; stack.length;) {
    const module = stack[stack.length - 1];
    const next = outgoing.get(module)?.pop()?.to;
    if (next === undefined) {
      order.push(module);
      stack.pop();
    } else if (!seen.has(next)) {
      seen.add(next);
      stack.push(next);
    }
  }
  return order.reverse();
}
