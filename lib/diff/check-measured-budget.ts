import { withoutHashes } from "../report/hashed-names";
import { baseName } from "../util/paths";
import { limitsPassed } from "./budget-limits";
import { matcherOf } from "./budget-subjects";
import type { Breach, CheckedBuild, PolicyResult } from "./checked-build";
import { type MeasuredMetric, type MeasuredSize, measuredSizesOf } from "./measured-sizes";
import type { Budget } from "./policy";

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
  budget: Budget,
  metric: MeasuredMetric,
  { report, diff }: CheckedBuild,
): PolicyResult {
  const { type, maxGrowth } = budget;
  const known = measuredSizesOf(report, metric);
  if (!known.length) return { breaches: [], unchecked: [`needs ${NEEDS[metric]}.`] };
  const matches = matcherOf(budget);
  const applies = (name: string): boolean => !name || matches(name) || (type === "file" && matches(baseName(name)));
  const subjects = known.filter((each) => each.type === type && applies(each.name));
  const changes = diff?.measured?.filter((each) => each.metric === metric) ?? [];
  const changesByName = new Map(changes.filter((each) => each.type === type).map((each) => [each.name, each]));

  const unchecked: string[] = [];
  if (!subjects.length) unchecked.push(`applies to nothing in this build whose ${metric} bytes are known.`);
  if (maxGrowth !== undefined && !changes.length)
    unchecked.push(`limits growth, but there is no baseline with ${metric} bytes.`);
  const namesakes = new Map<string, number>();
  const breaches = subjects.flatMap((subject) => {
    const { size, name } = subject;
    const change = changesByName.get(name);
    const lastingName = type === "file" ? withoutHashes(name) : name;
    namesakes.set(lastingName, (namesakes.get(lastingName) ?? 0) + 1);
    return limitsPassed(budget, size, change, { verb: "has", unit: ` ${metric}` }).map(({ limit, text }): Breach => ({
      id: [report.target, type, metric, limit, lastingName, namesakes.get(lastingName)].join(":"),
      rule: "budget",
      limit,
      size,
      growth: change?.delta ?? null,
      message: `${labelOf(subject)} ${text}.`,
    }));
  });
  return { breaches, unchecked };
}
