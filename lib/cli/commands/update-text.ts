import { changeIn } from "../../diff/changes";
import type { Diff } from "../../diff/types";
import {
  describeCascade,
  describeFileRow,
  describeSameSources,
  describeUpdateCause,
  rowsOf,
} from "../../diff/update-wording";
import { sizeIn } from "../../report/sizes";
import { formatBytes, plural } from "../../util/wording";
import { oneLine, table } from "../io/output";
import { moreRows } from "./report-text";

/** What a returning user downloads and why. Empty for a server. */
export function updateText(diff: Diff, most: number): string {
  const { updateCost: cost, metric } = diff;
  if (!cost.isDownloaded) return "";
  const list = (heading: string[], rows: string[][]): string =>
    rows.length ? table("rl", [heading, ...rows.slice(0, most)]) + moreRows(rows.length, most) : "";
  return [
    `A returning user downloads ${formatBytes(sizeIn(cost, metric))} again, in ${plural(cost.files, "file")}.`,
    list(
      ["Forces", "Edit"],
      cost.causes.map((cause) => [formatBytes(sizeIn(cause, metric)), describeUpdateCause(cause)]),
    ),
    describeCascade(cost, metric),
    list(
      ["Download", "File"],
      rowsOf(diff, cost.renamedOnly).map((row) => [formatBytes(changeIn(row, metric).head), describeFileRow(row)]),
    ),
    cost.cure,
    oneLine(describeSameSources(diff)),
  ]
    .filter(Boolean)
    .join("\n\n");
}
