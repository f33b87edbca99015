import { describeChunk } from "../report/chunk-name";
import { describeSize, METRIC_UNITS, sizeIn } from "../report/sizes";
import type { Metric } from "../report/types";
import { formatDelta, formatShare, listOf } from "../util/wording";
import { assetChangeOf } from "./asset-change";
import { changeIn } from "./changes";
import type { Cause, Diff, UpdateCost } from "./types";
import { becauseOf } from "./update-wording";

/** Leads with the initial load where that has really changed, since it is what users wait for. */
export function verdictOf({ metric, totals, initial, causes, files, updateCost }: Omit<Diff, "verdict">): string {
  // An app is installed with its fonts and images, so they come first where they outweigh its code.
  const assets = assetChangeOf(files, metric);
  const isAboutAssets = Math.abs(assets.delta) > Math.abs(changeIn(totals, metric).delta - assets.delta);
  const isAboutInitial =
    initial !== null &&
    !isAboutAssets &&
    causes.some((cause) => cause.initial.bytes) &&
    Math.abs(changeIn(initial, metric).delta) * 20 >= Math.abs(changeIn(totals, metric).delta);
  const change = changeIn(isAboutInitial ? initial : totals, metric);
  if (!causes.length && !totals.bytes.delta) return verdictOfSameSize(updateCost, metric);

  const deltaOf = (cause: Cause): number =>
    isAboutInitial ? sizeIn(cause.initial, metric) : changeIn(cause, metric).delta;
  const direction = Math.sign(change.delta) || 1;
  const [first, second] = causes
    .filter((cause) => deltaOf(cause) * direction > 0)
    .sort((a, b) => (deltaOf(b) - deltaOf(a)) * direction);
  const told = [first, second && Math.abs(deltaOf(second)) * 2 >= Math.abs(deltaOf(first)) ? second : undefined].filter(
    (cause) => cause !== undefined,
  );
  const sentences = told.map((cause) => {
    const figure = (isEstimated(cause, metric) ? "about " : "") + formatDelta(deltaOf(cause));
    const name = cause.kind === "runtime" ? "The bundler's runtime" : nameOfCause(cause);
    return `${name} (${figure}) ${describeCause(cause)}.`;
  });
  const inAssets = isAboutAssets ? `, with ${formatDelta(assets.delta)} in ${assets.what}` : "";
  return [
    `${isAboutInitial ? "Initial load" : "Total size"} ${describeChange(change, metric)}${inAssets}.`,
    ...sentences,
  ].join(" ");
}

function verdictOfSameSize(cost: UpdateCost, metric: Metric): string {
  if (!cost.files) return "No change.";
  if (!cost.isDownloaded) return "No change in size.";
  return `No change in size. A returning user downloads ${describeSize(cost, metric)} again${becauseOf(cost)}.`;
}

export const nameOfCause = ({ name, label }: Cause): string => describeChunk({ path: name, label });

export function isEstimated(cause: Cause, metric: Metric): boolean {
  return Boolean({ bytes: false, gzip: cause.isGzipEstimated, brotli: cause.isBrotliEstimated }[metric]);
}

/** Its change in all, marked where that is an estimate. */
export function formatCauseDelta(cause: Cause, metric: Metric): string {
  return (isEstimated(cause, metric) ? "≈ " : "") + formatDelta(changeIn(cause, metric).delta);
}

export function describeEvent({ event, mapOnlyIn }: Cause): string {
  return mapOnlyIn ? `${event} (compared as a file: only the ${mapOnlyIn} has its map)` : event;
}

export function describeCause(cause: Cause): string {
  return describeEvent(cause) + (cause.importers.length ? `, imported by ${listOf(cause.importers, 1)}` : "");
}

export function describeChange({ base, delta }: Diff["totals"]["bytes"], metric: Metric): string {
  const share =
    base && delta ? ` (${delta > 0 ? "+" : "−"}${formatShare(Math.abs(delta), base)})`.replace(/[+−]</, "<") : "";
  return `${formatDelta(delta)}${METRIC_UNITS[metric]}${share}`;
}
