import { withoutHashes } from "../report/hashed-names";
import { METRIC_UNITS, metricsOf, sizeIn } from "../report/sizes";
import type { Metric, Report } from "../report/types";
import { SERVER } from "../toolchains/toolchain";
import { causeOf } from "./breach-causes";
import { limitsPassed } from "./budget-limits";
import { type Subject, subjectsOf } from "./budget-subjects";
import { checkMeasuredBudget } from "./check-measured-budget";
import type { Breach, CheckedBuild, PolicyResult } from "./checked-build";
import { numbering } from "./numbering";
import type { Budget } from "./policy";
import type { Diff } from "./types";

/** Finding a cause takes a search of its own, and one large chunk can put thousands of routes over their budget. */
const EXPLAINED_BREACHES = 100;

/** A label names its target where the build has several. */
const inTarget = (label: string, { target, targets }: Report): string =>
  targets.length > 1 ? `${label} (${target})` : label;

export const nameOfBudget = ({ type, match }: Budget): string => `The ${type} budget${match ? ` for ${match}` : ""}`;

export function checkBudget(budget: Budget, build: CheckedBuild): PolicyResult {
  const { metric = "gzip" } = budget;
  const { breaches, unchecked } =
    metric === "transferred" || metric === "unused"
      ? checkMeasuredBudget(budget, metric, build)
      : checkSizeBudget(budget, metric, build);
  const name = inTarget(nameOfBudget(budget), build.report);
  return { breaches, unchecked: unchecked.map((why) => `${name} ${why}`) };
}

/** Each of `unchecked` completes a sentence that starts with the budget's name. */
function checkSizeBudget(budget: Budget, metric: Metric, build: CheckedBuild): PolicyResult {
  const obstacle = obstacleTo(budget, metric, build);
  if (obstacle) return { breaches: [], unchecked: [`${obstacle}.`] };

  const { report, diff } = build;
  const subjects = subjectsOf(budget, build);
  const lastingNames = lastingNamesOf(subjects, budget);
  const breaches: Breach[] = [];
  for (const subject of subjects) {
    const size = sizeIn(subject.sizes, metric);
    const change = isComparable(diff, metric) ? subject.changes?.[metric] : undefined;
    for (const { limit, text } of limitsPassed(budget, size, change, { verb: "is", unit: METRIC_UNITS[metric] })) {
      const cause = breaches.length < EXPLAINED_BREACHES ? causeOf(subject, budget, metric, build) : "";
      breaches.push({
        id: [report.target, budget.type, metric, limit, lastingNames.get(subject)].join(":"),
        rule: "budget",
        limit,
        size,
        growth: change?.delta ?? null,
        message: `${inTarget(subject.label, report)} ${text}.${cause}`,
      });
    }
  }
  return { breaches, unchecked: gapsIn(budget, metric, subjects, diff) };
}

/** What is left unchecked of a budget that can be checked in part. */
function gapsIn({ type, maxGrowth }: Budget, metric: Metric, subjects: Subject[], diff: Diff | null): string[] {
  const gaps = subjects.length || type === "package" ? [] : ["applies to nothing in this build."];
  if (maxGrowth === undefined) return gaps;
  if (!isComparable(diff, metric)) {
    const lack = diff ? `the baseline has no${METRIC_UNITS[metric]} sizes` : "there is no baseline";
    gaps.push(`limits growth, but ${lack} to measure it from.`);
  }
  for (const { label, isMapOneSided } of subjects)
    if (isMapOneSided) gaps.push(`limits growth, but ${label} is in a file that has a map in one build only.`);
  return gaps;
}

/** Names that last from build to build, although a file's hash does not. */
function lastingNamesOf(subjects: Subject[], { type }: Budget): Map<Subject, string> {
  const numbered = numbering();
  const largestFirst = subjects.toSorted((a, b) => b.sizes.bytes - a.sizes.bytes);
  return new Map(
    largestFirst.map((each) => [each, numbered(type === "file" ? withoutHashes(each.files[0].path) : each.label)]),
  );
}

function isComparable(diff: Diff | null, metric: Metric): boolean {
  if (metric === "brotli") return diff?.totals.brotli !== undefined;
  return diff !== null && (metric === "bytes" || diff.metric !== "bytes");
}

/** Why a budget cannot be checked at all, or null if it can. */
function obstacleTo({ type }: Budget, metric: Metric, { report, diff }: CheckedBuild): string | null {
  const sizes = `${METRIC_UNITS[metric]} sizes`;
  if (!metricsOf(report).includes(metric))
    return `needs${sizes}, which ${report.basis === "files" ? "have not been measured for this build" : "this build lacks"}`;
  if (type !== "update") return null;
  if (report.target === SERVER.target) return "is for a server's files, which nobody downloads";
  if (!diff) return "needs a baseline to update from";
  return isComparable(diff, metric) ? null : `needs${sizes}, which the baseline lacks`;
}
