import { formatBytes } from "../util/wording";
import type { Sizes } from "./types";

export function totalOf(items: Iterable<Sizes>): Sizes {
  const total = { bytes: 0, gzip: 0 };
  for (const item of items) addSizes(total, item);
  return total;
}

export function addSizes(total: Sizes, item: Sizes): void {
  total.bytes += item.bytes;
  total.gzip += item.gzip;
}

export const largestFirst = (a: Sizes, b: Sizes): number => b.bytes - a.bytes;

/** "70.3 kB (25.2 kB gzip)", or the first part alone where gzip sizes are unknown. */
export const describeSizes = ({ bytes, gzip }: Sizes): string =>
  formatBytes(bytes) + (gzip ? ` (${formatBytes(gzip)} gzip)` : "");

/** Whole numbers in the proportions of `weights` that add up to `total` exactly, by largest remainder. */
export function apportion(total: number, weights: readonly number[]): number[] {
  const sum = weights.reduce((a, b) => a + b, 0);
  if (!sum) return weights.map(() => 0);
  const exact = weights.map((weight) => (weight * total) / sum);
  const shares = exact.map(Math.floor);
  const byRemainder = exact.map((_, index) => index).sort((a, b) => exact[b] - shares[b] - (exact[a] - shares[a]));
  for (const index of byRemainder.slice(0, total - shares.reduce((a, b) => a + b, 0))) shares[index]++;
  return shares;
}
