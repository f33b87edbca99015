import { describeChunk } from "../report/chunk-name";
import { describeSize, METRIC_UNITS, sizeIn } from "../report/sizes";
import type { Metric } from "../report/types";
import { formatDelta, formatShare, listOf } from "../util/wording";
import { assetChangeOf } from "./asset-change";
import { changeIn } from "./changes";
import type { Cause, Change, Diff } from "./types";
import { becauseOf } from "./update-wording";

type Facts = Omit<Diff, "verdict">;

/** A smaller part of the total's change than this is no real change to the initial load. */
const NOTABLE_AT_START = 1 / 20;
/** A second cause is told if it has this much of the first's figure. */
const NOTABLE_BESIDE_FIRST = 1 / 2;
/** Other hashes in a file move its compressed size by up to about this many bytes. */
const NOISE_PER_FILE = 16;

/** Leads with the initial load where that has really changed, since it is what users wait for. */
export function verdictOf(facts: Facts): string {
  const { metric, totals, causes, files } = facts;
  if (!causes.length && !totals.bytes.delta) return verdictOfSameSize(facts);

  // An app is installed with its fonts and images, so they come first where they outweigh its code.
  const assets = assetChangeOf(files, metric);
  const isAboutAssets = Math.abs(assets.delta) > Math.abs(changeIn(totals, metric).delta - assets.delta);
  const atStart = isAboutAssets ? null : notableChangeAtStart(facts);
  const change = atStart ?? changeIn(totals, metric);
  const deltaOf = (cause: Cause): number => (atStart ? sizeIn(cause.initial, metric) : changeIn(cause, metric).delta);

  const sentences = mainCauses(causes, deltaOf, Math.sign(change.delta) || 1).map((cause) => {
    const figure = (isEstimated(cause, metric) ? "about " : "") + formatDelta(deltaOf(cause));
    const name = cause.kind === "runtime" ? "The bundler's runtime" : nameOfCause(cause);
    return `${name} (${figure}) ${describeCause(cause)}.`;
  });
  const inAssets = isAboutAssets ? `, with ${formatDelta(assets.delta)} in ${assets.what}` : "";
  const opening = `${atStart ? "Initial load" : "Total size"} ${describeChange(change, metric)}${inAssets}.`;
  return [opening, ...sentences].join(" ");
}

function notableChangeAtStart({ metric, totals, initial, causes }: Facts): Change | null {
  if (!initial || !causes.some((cause) => cause.initial.bytes)) return null;
  const change = changeIn(initial, metric);
  return Math.abs(change.delta) >= Math.abs(changeIn(totals, metric).delta) * NOTABLE_AT_START ? change : null;
}

/** The one or two causes that did most to move a size in `direction`, which is 1 or -1. */
function mainCauses(causes: readonly Cause[], deltaOf: (cause: Cause) => number, direction: number): Cause[] {
  const pushOf = (cause: Cause): number => deltaOf(cause) * direction;
  const ranked = causes.filter((cause) => pushOf(cause) > 0).sort((a, b) => pushOf(b) - pushOf(a));
  return ranked.slice(0, 2).filter((cause) => pushOf(cause) >= pushOf(ranked[0]) * NOTABLE_BESIDE_FIRST);
}

function verdictOfSameSize({ updateCost: cost, totals, metric }: Facts): string {
  if (!cost.files) return "No change.";
  const change = changeIn(totals, metric);
  const isNotable = Math.abs(change.delta) > NOISE_PER_FILE * cost.files;
  const opening = isNotable ? `Same raw size, but ${describeChange(change, metric)}.` : "No change in size.";
  if (!cost.isDownloaded) return opening;
  return `${opening} A returning user downloads ${describeSize(cost, metric)} again${becauseOf(cost)}.`;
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

export function describeChange({ base, delta }: Change, metric: Metric): string {
  const share =
    base && delta ? ` (${delta > 0 ? "+" : "−"}${formatShare(Math.abs(delta), base)})`.replace(/[+−]</, "<") : "";
  return `${formatDelta(delta)}${METRIC_UNITS[metric]}${share}`;
}
