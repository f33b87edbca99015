import { changeIn } from "../../diff/changes";
import type { Changes, Diff, FileDiff } from "../../diff/types";
import { describeFileRow } from "../../diff/update-wording";
import { describeCause, describeChange, formatCauseDelta, nameOfCause } from "../../diff/verdict";
import { shortPathOf } from "../../report/package-path";
import { METRIC_NAMES, sizeIn } from "../../report/sizes";
import { formatBytes, formatDelta } from "../../util/wording";
import { oneLine, styled, table } from "../io/output";
import { findingsText, moreRows } from "./report-text";
import { updateText } from "./update-text";

function statusOf({ status, splitFrom, mergedInto }: FileDiff): string {
  if (splitFrom) return "split off";
  return mergedInto ? "merged" : status;
}

export function diffText(result: Diff, most: number): string {
  const { verdict, metric, totals, initial, entries, causes, files, findings } = result;
  const sizeRow = (name: string, changes: Changes): string[] => [
    name,
    formatBytes(changeIn(changes, metric).base),
    formatBytes(changeIn(changes, metric).head),
    describeChange(changeIn(changes, metric), "bytes"),
  ];
  const changed = files.filter(({ status }) => status !== "unchanged");
  // A build's only route is its initial load.
  const routes = entries.length > 1 ? entries.filter(({ bytes }) => bytes.delta) : [];
  routes.sort((a, b) => Math.abs(changeIn(b, metric).delta) - Math.abs(changeIn(a, metric).delta));
  const section = (alignments: string, heading: string[], rows: string[][]): string =>
    rows.length ? table(alignments, [heading, ...rows.slice(0, most)]) + moreRows(rows.length, most) : "";
  return [
    styled("bold", oneLine(verdict)),
    section(
      "lrrl",
      [METRIC_NAMES[metric], "Before", "After", "Change"],
      [...(initial ? [sizeRow("Initial load", initial)] : []), sizeRow("Total", totals)],
    ),
    section(
      "rrl",
      ["Total", "Initial", "Cause"],
      causes.map((cause) => [
        formatCauseDelta(cause, metric),
        sizeIn(cause.initial, metric) ? formatDelta(sizeIn(cause.initial, metric)) : "",
        `${nameOfCause(cause)} ${describeCause(cause)}`,
      ]),
    ),
    section(
      "lrrl",
      ["Initial load of", "Before", "After", "Change"],
      routes.map((route) => sizeRow(route.name, route)),
    ),
    section(
      "rll",
      ["Change", "Status", "File"],
      changed.map((file) => [
        formatDelta(changeIn(file, metric).delta),
        statusOf(file),
        file.asset ? shortPathOf(file.asset) : describeFileRow(file),
      ]),
    ),
    updateText(result, most),
    findings.added.length ? `New findings\n${findingsText(findings.added, most)}` : "",
    findings.resolved.length ? `Resolved findings\n${findingsText(findings.resolved, most)}` : "",
  ]
    .filter(Boolean)
    .join("\n\n");
}
