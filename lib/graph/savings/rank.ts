import { totalOf } from "../../report/sizes";
import type { Sizes } from "../../report/types";
import type { SavingsContext } from "./context";
import type { Candidate, Saving } from "./saving";

/** In bytes, the least that is worth a line. A lazy import costs a request and some work, so it must bring more. */
const SMALLEST = 1000;
const SMALLEST_LAZY = 5000;

interface Weighed {
  candidate: Candidate;
  /** The units that leave the initial load, and those that leave the build. */
  initial: number[];
  total: number[];
  /** What the change adds; negative for a gain that is in no unit. */
  added: Sizes;
  alone: Sizes;
}

/** Gives each byte to one saving only, and ranks them by what they take off the initial load. */
export function rank(context: SavingsContext, candidates: readonly Candidate[]): Saving[] {
  const weighed = candidates.map((candidate) => weigh(context, candidate));
  weighed.sort((a, b) => precedenceOf(a.candidate) - precedenceOf(b.candidate) || b.alone.bytes - a.alone.bytes);

  const promised = { initial: new Set<number>(), total: new Set<number>() };
  const savings: Saving[] = [];
  for (const { candidate, alone, added, ...leaving } of weighed) {
    const unpromised = (scope: keyof typeof promised): Sizes => {
      const units = leaving[scope].filter((index) => !promised[scope].has(index));
      return units.length ? less(context.sizes.of(units), added) : totalOf([]);
    };
    const initial = unpromised("initial");
    const total = unpromised("total");
    if (!isWorthIt(candidate, initial, total)) continue;
    // What is left of a namespace once its locales are gone is the one that is wanted.
    if (candidate.kind === "namespace" && total.bytes < context.sizes.of(leaving.total).bytes / 2) continue;
    for (const index of leaving.initial) promised.initial.add(index);
    for (const index of leaving.total) promised.total.add(index);

    const { kind, subject, title, advice, places, scenario, url, isUpperBound = false } = candidate;
    const overlap = alone.bytes > initial.bytes && { alone };
    savings.push({ kind, subject, title, advice, places, initial, total, ...overlap, isUpperBound, scenario, url });
  }
  return savings.sort(
    (a, b) => b.initial.gzip - a.initial.gzip || b.initial.bytes - a.initial.bytes || b.total.bytes - a.total.bytes,
  );
}

function weigh({ report, graph, simulator, sizes, costs }: SavingsContext, candidate: Candidate): Weighed {
  const { change } = candidate;
  let leaving: Pick<Weighed, "initial" | "total" | "added">;
  if ("units" in change) {
    const initial = change.units.filter((index) => report.files[graph.units[index].file].load === "initial");
    leaving = { initial, total: change.units, added: { bytes: 0, gzip: -Math.round(change.gzip ?? 0) } };
  } else {
    const outcome = simulator.run(change);
    const initial = outcome.leavingStart();
    leaving = { initial, total: outcome.gone, added: costs.of(change.defer ? initial : []) };
  }
  return { candidate, ...leaving, alone: less(sizes.of(leaving.initial), leaving.added) };
}

/** Dropping what nobody wants comes before loading it later, and that before doing without something. */
function precedenceOf({ kind, isOptional, isUpperBound }: Candidate): number {
  if (isOptional) return 3;
  if (kind === "lazy" || kind === "never-ran") return 2;
  return isUpperBound ? 1 : 0;
}

function isWorthIt({ kind }: Candidate, initial: Sizes, total: Sizes): boolean {
  if (kind === "lazy" || kind === "never-ran") return initial.bytes >= SMALLEST_LAZY;
  // Fewer requests are its point.
  return kind === "tiny-chunks" || Math.max(initial.bytes, total.bytes) >= SMALLEST;
}

const less = (saved: Sizes, added: Sizes): Sizes => ({
  bytes: Math.max(0, saved.bytes - added.bytes),
  gzip: Math.max(0, saved.gzip - added.gzip),
});
