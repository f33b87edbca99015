import type { Metric } from "../report/types";
import { formatDelta, formatShare, listOf } from "../util/wording";
import type { Cause, Diff } from "./types";

/** Leads with the initial load where that has really changed, since it is what users wait for. */
export function verdictOf({ metric, totals, initial, causes, updateCost }: Omit<Diff, "verdict">): string {
  const isAboutInitial =
    initial !== null &&
    causes.some((cause) => cause.initial.bytes) &&
    Math.abs(initial[metric].delta) * 20 >= Math.abs(totals[metric].delta);
  const change = (isAboutInitial ? initial : totals)[metric];
  if (!causes.length && !totals.bytes.delta) return updateCost.files ? "No change in size." : "No change.";

  const deltaOf = (cause: Cause): number => (isAboutInitial ? cause.initial[metric] : cause[metric].delta);
  const direction = Math.sign(change.delta) || 1;
  const [first, second] = causes
    .filter((cause) => deltaOf(cause) * direction > 0)
    .sort((a, b) => (deltaOf(b) - deltaOf(a)) * direction);
  const told = [first, second && Math.abs(deltaOf(second)) * 2 >= Math.abs(deltaOf(first)) ? second : undefined].filter(
    (cause) => cause !== undefined,
  );
  const sentences = told.map((cause) => `${cause.name} (${formatDelta(deltaOf(cause))}) ${describeCause(cause)}.`);
  return [`${isAboutInitial ? "Initial load" : "Total size"} ${describeChange(change, metric)}.`, ...sentences].join(
    " ",
  );
}

export const describeCause = ({ event, importers }: Cause): string =>
  event + (importers.length ? `, imported by ${listOf(importers, 1)}` : "");

export function describeChange({ base, delta }: Diff["totals"]["bytes"], metric: Metric): string {
  const share =
    base && delta ? ` (${delta > 0 ? "+" : "−"}${formatShare(Math.abs(delta), base)})`.replace(/[+−]</, "<") : "";
  return `${formatDelta(delta)}${metric === "gzip" ? " gzip" : ""}${share}`;
}
