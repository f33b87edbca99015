import { formatBytes } from "../util/wording";
import type { Metric, Report, Sizes } from "./types";

export function totalOf(items: Iterable<Sizes>): Sizes {
  const total: Sizes = { bytes: 0, gzip: 0 };
  for (const item of items) addSizes(total, item);
  return total;
}

export function addSizes(total: Sizes, item: Sizes): void {
  total.bytes += item.bytes;
  total.gzip += item.gzip;
  if (item.brotli !== undefined) total.brotli = (total.brotli ?? 0) + item.brotli;
}

/** Its sizes and nothing else. */
export const sizesOf = (item: Sizes): Sizes => totalOf([item]);

/** A sum of nothing has no Brotli size, even where all else has. */
export const sizeIn = (sizes: Sizes, metric: Metric): number => sizes[metric] ?? 0;

export const METRIC_NAMES: Record<Metric, string> = { bytes: "Size", gzip: "Gzip", brotli: "Brotli" };
/** What follows a figure. */
export const METRIC_UNITS: Record<Metric, string> = { bytes: "", gzip: " gzip", brotli: " Brotli" };

/** The metrics that all of some reports have. */
export function metricsOf(...reports: Pick<Report, "basis" | "totals">[]): Metric[] {
  if (reports.some(({ basis }) => basis !== "files")) return ["bytes"];
  return reports.every(({ totals }) => totals.brotli !== undefined) ? ["bytes", "gzip", "brotli"] : ["bytes", "gzip"];
}

/** "25.2 kB gzip" */
export const describeSize = (sizes: Sizes, metric: Metric): string =>
  formatBytes(sizeIn(sizes, metric)) + METRIC_UNITS[metric];

export const largestFirst = (a: Sizes, b: Sizes): number => b.bytes - a.bytes;

/** "70.3 kB (25.2 kB gzip)", or the first part alone where gzip sizes are unknown. */
export const describeSizes = ({ bytes, gzip }: Sizes): string =>
  formatBytes(bytes) + (gzip ? ` (${formatBytes(gzip)} gzip)` : "");

/** The same with Brotli, if it was measured. Findings do without it, so that they read the same either way. */
export function describeAllSizes(sizes: Sizes): string {
  if (!sizes.brotli) return describeSizes(sizes);
  return `${formatBytes(sizes.bytes)} (${describeSize(sizes, "gzip")}, ${describeSize(sizes, "brotli")})`;
}

/** Whole numbers in the proportions of `weights` that add up to `total` exactly, by largest remainder. */
export function apportion(total: number, weights: readonly number[]): number[] {
  const sum = weights.reduce((a, b) => a + b, 0);
  if (!sum) return weights.map(() => 0);
  const exact = weights.map((weight) => (weight * total) / sum);
  const shares = exact.map(Math.floor);
  const left = total - shares.reduce((a, b) => a + b, 0);
  if (left <= 0) return shares;
  // What is left goes to the largest remainders, and among equals to the first. Plain numbers sort far faster than indexes.
  const remainders = exact.map((share, index) => share - shares[index]);
  const largest = Float64Array.from(remainders).sort().subarray(-left);
  let equalsLeft = largest.lastIndexOf(largest[0]) + 1;
  return shares.map((share, index) => {
    const remainder = remainders[index];
    return remainder > largest[0] || (remainder === largest[0] && equalsLeft-- > 0) ? share + 1 : share;
  });
}
