// Compression charges repeated text to whichever module has it first. Reordering two imports can so move kilobytes between
// their shares, while the file stays the same size.
import { sizeIn, totalOf } from "../../report/sizes";
import type { Metric, ReportFile } from "../../report/types";
import { sumOf, unique } from "../../util/collections";
import type { Part } from "./suspects";

export interface ShareChange {
  delta: number;
  isEstimated: boolean;
}

/** The part of a share's change that its files must show too, for it to be believed. */
const CONFIRMING_PART = 0.5;

/**
 * The change in compressed size that can be put down to some parts: that of their shares where it is credible, and otherwise
 * their raw change at their own rate of compression. `fileDeltaOf` gives the change of a file of the head.
 */
export function shareChangeOf(
  metric: Exclude<Metric, "bytes">,
  before: readonly Part[],
  after: readonly Part[],
  isEdited: boolean | undefined,
  fileDeltaOf: (file: ReportFile) => number,
): ShareChange {
  const [base, head] = [totalOf(before), totalOf(after)];
  const raw = head.bytes - base.bytes;
  const share = sizeIn(head, metric) - sizeIn(base, metric);
  const followsRawChange = share * raw >= 0 && Math.abs(share) <= Math.abs(raw);
  if (!base.bytes || !head.bytes || followsRawChange) return { delta: share, isEstimated: false };

  // An edit can make text harder to compress without making it longer. Then the files that hold it change as much.
  const ofFiles = sumOf(unique(after.map(({ file }) => file)), fileDeltaOf);
  if (isEdited !== false && ofFiles / share >= CONFIRMING_PART) return { delta: share, isEstimated: false };

  const rate = (sizeIn(base, metric) + sizeIn(head, metric)) / (base.bytes + head.bytes);
  const estimate = Math.sign(raw) * Math.ceil(Math.abs(raw) * rate);
  return { delta: Math.max(estimate, -sizeIn(base, metric)) || 0, isEstimated: true };
}
