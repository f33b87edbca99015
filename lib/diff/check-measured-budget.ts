import picomatch from "picomatch/posix.js";
import { withoutHashes } from "../report/hashed-names";
import type { Report } from "../report/types";
import { baseName } from "../util/paths";
import { formatBytes } from "../util/wording";
import type { Breach } from "./check-policy";
import { type MeasuredMetric, type MeasuredSize, measuredSizesOf } from "./measured-sizes";
import { type Budget, bytesIn } from "./policy";
import type { Diff } from "./types";

const NEEDS: Record<MeasuredMetric, string> = {
  transferred: "transferred bytes, which only a build from chunkscope measure has",
  unused: "coverage, which this build lacks",
};

function labelOf({ type, name }: MeasuredSize): string {
  if (type === "total") return "The build";
  if (type === "initial") return "The initial load";
  return type === "entry" ? `The entry ${name}` : name;
}

/** Checks a budget of transferred or unused bytes. Each of `unchecked` completes a sentence that starts with its name. */
export function checkMeasuredBudget(
  { type, match = "**", max, maxGrowth }: Budget,
  metric: MeasuredMetric,
  { report, diff }: { report: Report; diff: Diff | null },
): { breaches: Breach[]; unchecked: string[] } {
  const known = measuredSizesOf(report, metric);
  if (!known.length) return { breaches: [], unchecked: [`needs ${NEEDS[metric]}.`] };
  const glob = picomatch(match, { dot: true });
  const matches = (name: string): boolean =>
    !name || match === "**" || name === match || glob(name) || (type === "file" && glob(baseName(name)));
  const subjects = known.filter((each) => each.type === type && matches(each.name));
  const changes = diff?.measured?.filter((each) => each.metric === metric) ?? [];

  const breaches: Breach[] = [];
  const unchecked: string[] = [];
  if (!subjects.length) unchecked.push(`applies to nothing in this build whose ${metric} bytes are known.`);
  if (maxGrowth !== undefined && !changes.length)
    unchecked.push(`limits growth, but there is no baseline with ${metric} bytes.`);
  const namesakes = new Map<string, number>();
  for (const subject of subjects) {
    const { size, name } = subject;
    const change = changes.find((each) => each.type === type && each.name === name);
    const lastingName = type === "file" ? withoutHashes(name) : name;
    namesakes.set(lastingName, (namesakes.get(lastingName) ?? 0) + 1);
    const breach = (limit: Breach["limit"], text: string): number =>
      breaches.push({
        id: [report.target, type, metric, limit, lastingName, namesakes.get(lastingName)].join(":"),
        rule: "budget",
        limit,
        size,
        growth: change?.delta ?? null,
        message: `${labelOf(subject)} ${text}.`,
      });
    if (max !== undefined && size > bytesIn(max))
      breach(
        "max",
        `has ${formatBytes(size)} ${metric}, ${formatBytes(Math.ceil(size - bytesIn(max)))} over its budget of ${formatBytes(bytesIn(max))}`,
      );
    // Anything new has grown by an endless percentage, which says nothing.
    if (!change || maxGrowth === undefined || (!change.base && String(maxGrowth).endsWith("%"))) continue;
    const allowed = typeof maxGrowth === "number" ? formatBytes(maxGrowth) : maxGrowth;
    if (change.delta > bytesIn(maxGrowth, change.base))
      breach("maxGrowth", `grew by ${formatBytes(change.delta)} ${metric}, more than the ${allowed} allowed`);
  }
  return { breaches, unchecked };
}
