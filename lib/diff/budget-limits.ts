import { formatBytes } from "../util/wording";
import type { Breach } from "./checked-build";
import { type Budget, bytesIn } from "./policy";
import type { Change } from "./types";

/** How a size is spoken of: "is 3 kB gzip", or "has 3 kB unused". The unit starts with a space, if there is one. */
interface Wording {
  verb: "is" | "has";
  unit: string;
}

/** A limit that is passed. `text` completes a sentence that starts with its subject. */
export interface Excess extends Pick<Breach, "limit"> {
  text: string;
}

export function limitsPassed(
  { max, maxGrowth }: Budget,
  size: number,
  change: Change | undefined,
  { verb, unit }: Wording,
): Excess[] {
  const passed: Excess[] = [];
  if (max !== undefined && size > bytesIn(max)) {
    const over = formatBytes(Math.ceil(size - bytesIn(max)));
    const text = `${verb} ${formatBytes(size)}${unit}, ${over} over its budget of ${formatBytes(bytesIn(max))}`;
    passed.push({ limit: "max", text });
  }
  if (!change || maxGrowth === undefined) return passed;
  // Anything new has grown by an endless percentage, which says nothing.
  if (!change.base && String(maxGrowth).endsWith("%")) return passed;
  if (change.delta > bytesIn(maxGrowth, change.base)) {
    const allowed = typeof maxGrowth === "number" ? formatBytes(maxGrowth) : maxGrowth;
    passed.push({
      limit: "maxGrowth",
      text: `grew by ${formatBytes(change.delta)}${unit}, more than the ${allowed} allowed`,
    });
  }
  return passed;
}
