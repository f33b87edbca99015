import picomatch from "picomatch/posix.js";
import type { ImportExplainer } from "../graph/why";
import { type CodeGroup, codeGroupsOf } from "../report/breakdown";
import { describeChunk } from "../report/chunk-name";
import { withoutHashes } from "../report/hashed-names";
import { groupNameOf, type Owned } from "../report/owners";
import { describeSizes, METRIC_UNITS, metricsOf, sizeIn } from "../report/sizes";
import { defaultTargetOf, listTargets, targetNamesOf } from "../report/targets";
import type { Finding, Metric, Report, ReportFile, Sizes } from "../report/types";
import { SERVER } from "../toolchains/toolchain";
import { groupBy, maxBy, sumOf, unique } from "../util/collections";
import { baseName } from "../util/paths";
import { formatBytes, formatDelta, listOf } from "../util/wording";
import { changeIn } from "./changes";
import { checkMeasuredBudget } from "./check-measured-budget";
import { type Budget, bytesIn, type Policy } from "./policy";
import type { Changes, Diff } from "./types";
import { explainUpdate } from "./update-wording";
import { describeCause, nameOfCause } from "./verdict";

export interface Breach {
  /** The same for one check on one subject from build to build, so that it can be accepted. */
  id: string;
  rule: "budget" | "banned-package" | "finding";
  /** Which of a budget's limits it is past. */
  limit?: "max" | "maxGrowth";
  /** Of its subject, in the budget's metric. */
  size: number;
  /** Against the baseline, where that is known. */
  growth: number | null;
  /** What was exceeded, by how much, and the cause. */
  message: string;
}

export interface PolicyResult {
  breaches: Breach[];
  /** Budgets that could not be checked, and why. They fail nothing. */
  unchecked: string[];
}

export interface CheckedBuild {
  report: Report;
  /** Against its baseline, if it has one. */
  diff: Diff | null;
  explainer: ImportExplainer | null;
  /** Findings from outside the report, such as those of a federation. An `info` says what could not be checked. */
  moreFindings?: Finding[];
}

/** One thing that a budget applies to. */
interface Subject {
  label: string;
  sizes: Sizes;
  changes: Changes | null | undefined;
  files: ReportFile[];
  /** The name of the package or workspace that it is. */
  package?: string;
  isMapOneSided?: boolean;
}

function subjectsOf({ type, match = "**" }: Budget, { report, diff }: CheckedBuild): Subject[] {
  const glob = picomatch(match, { dot: true });
  const matches = (name: string): boolean => match === "**" || name === match || glob(name);
  const { files, initial } = report;
  if (type === "total") return [{ label: "The total size", sizes: report.totals, changes: diff?.totals, files }];
  if (type === "initial")
    return initial
      ? [
          {
            label: "The initial load",
            sizes: initial,
            changes: diff?.initial,
            files: files.filter(({ load }) => load === "initial"),
          },
        ]
      : [];
  if (type === "update")
    return diff ? [{ label: "The update for a returning user", sizes: diff.updateCost, changes: null, files: [] }] : [];
  if (type === "entry") {
    return report.entries
      .filter(({ name }) => matches(name))
      .map((entry) => ({
        label: `The entry ${entry.name}`,
        sizes: entry,
        changes: diff?.entries.find(({ name }) => name === entry.name),
        files: files.filter(({ path }) => entry.initialFiles.includes(path)),
      }));
  }
  if (type === "file") {
    return files
      .filter(({ path }) => matches(path) || matches(baseName(path)))
      .map((file) => ({
        label: describeChunk(file),
        sizes: file,
        changes: diff?.files.find(({ head }) => head === file.path),
        files: [file],
      }));
  }
  // A workspace answers to a package's budget only by its full name, so that a glob holds what it always held.
  const applies = ({ kind, name }: CodeGroup): boolean =>
    kind === type ? matches(name) : kind === "workspace" && type === "package" && name === match;
  const rows = [...(diff?.packages ?? []), ...(diff?.workspaces ?? []), ...(diff?.runtime ? [diff.runtime] : [])];
  return codeGroupsOf(report)
    .filter(applies)
    .map((group) => {
      const row = rows.find(({ name }) => name === group.name);
      const isRuntime = group.kind === "runtime";
      return {
        label: isRuntime ? "The bundler's runtime" : group.name,
        sizes: group,
        changes: row?.isMapOneSided ? null : row,
        isMapOneSided: row?.isMapOneSided,
        files: [],
        package: isRuntime ? undefined : group.name,
      };
    });
}

function importedBy(name: string, { explainer }: CheckedBuild): string {
  const importers = explainer?.importersOf(name) ?? [];
  return importers.length
    ? ` It is imported by ${listOf(
        importers.map(({ path }) => path),
        2,
      )}.`
    : "";
}

/** What grew most in the subject, or if nothing did, what is largest in it. */
function causeOf(subject: Subject, budget: Budget, metric: Metric, build: CheckedBuild): string {
  if (subject.package) return importedBy(subject.package, build);
  if (budget.type === "update" && build.diff) return explainUpdate(build.diff.updateCost, metric);
  const parts = groupBy(
    subject.files.flatMap((file): (Sizes & Owned & { path: string })[] =>
      file.modules.length ? file.modules : [{ ...file, package: null }],
    ),
    groupNameOf,
  );
  // A cause may also be one module of a workspace, or a whole file.
  const paths = new Set(subject.files.flatMap((file) => [file, ...file.modules].map(({ path }) => path)));
  const growthOf = (cause: Diff["causes"][number]): number =>
    budget.type === "initial"
      ? sizeIn(cause.initial, metric)
      : Math.max(changeIn(cause, metric).delta, budget.type === "total" ? 0 : sizeIn(cause.initial, metric));
  const grown = maxBy(
    build.diff?.causes.filter((cause) => (parts.has(cause.name) || paths.has(cause.name)) && growthOf(cause) > 0) ?? [],
    growthOf,
  );
  if (grown) return ` ${nameOfCause(grown)} (${formatDelta(growthOf(grown))}) ${describeCause(grown)}.`;
  const sizes = [...parts]
    .map(([name, group]) => ({ name, size: sumOf(group, (part) => sizeIn(part, metric)) }))
    .sort((a, b) => b.size - a.size);
  return sizes.length > 1
    ? ` Its largest parts are ${listOf(sizes.slice(0, 3).map(({ name, size }) => `${name} (${formatBytes(size)})`))}.`
    : "";
}

/** A label names its target where the build has several. */
const inTarget = (label: string, { target, targets }: Report): string =>
  targets.length > 1 ? `${label} (${target})` : label;

const nameOf = ({ type, match }: Budget): string => `The ${type} budget${match ? ` for ${match}` : ""}`;

/** Tells apart things of one name, such as two `index-HASH.js`, by their order. */
function numbering(): (name: string) => string {
  const counts = new Map<string, number>();
  return (name) => {
    const count = (counts.get(name) ?? 0) + 1;
    counts.set(name, count);
    return count > 1 ? `${name} (${count})` : name;
  };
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

function checkBudget(budget: Budget, build: CheckedBuild, result: PolicyResult): void {
  const { report, diff } = build;
  const { type, metric = "gzip", max, maxGrowth } = budget;
  const name = inTarget(nameOf(budget), report);
  if (metric === "transferred" || metric === "unused") {
    const { breaches, unchecked } = checkMeasuredBudget(budget, metric, build);
    result.breaches.push(...breaches);
    for (const why of unchecked) result.unchecked.push(`${name} ${why}`);
    return;
  }
  const unit = METRIC_UNITS[metric];
  const subjects = subjectsOf(budget, build);
  const obstacle = obstacleTo(budget, metric, build);
  if (obstacle) {
    result.unchecked.push(`${name} ${obstacle}.`);
    return;
  }
  if (!subjects.length && type !== "package") result.unchecked.push(`${name} applies to nothing in this build.`);
  if (maxGrowth !== undefined && !isComparable(diff, metric)) {
    const lack = diff ? `the baseline has no${unit} sizes` : "there is no baseline";
    result.unchecked.push(`${name} limits growth, but ${lack} to measure it from.`);
  }
  const lastingNames = lastingNamesOf(subjects, budget);
  for (const subject of subjects) {
    if (maxGrowth !== undefined && subject.isMapOneSided)
      result.unchecked.push(
        `${name} limits growth, but ${subject.label} is in a file that has a map in one build only.`,
      );
    const size = sizeIn(subject.sizes, metric);
    const change = isComparable(diff, metric) ? subject.changes?.[metric] : undefined;
    const breach = (limit: Breach["limit"], text: string): number =>
      result.breaches.push({
        id: [report.target, type, metric, limit, lastingNames.get(subject)].join(":"),
        rule: "budget",
        limit,
        size,
        growth: change?.delta ?? null,
        message: `${inTarget(subject.label, report)} ${text}.${causeOf(subject, budget, metric, build)}`,
      });
    if (max !== undefined && size > bytesIn(max))
      breach(
        "max",
        `is ${formatBytes(size)}${unit}, ${formatBytes(Math.ceil(size - bytesIn(max)))} over its budget of ${formatBytes(bytesIn(max))}`,
      );
    // Anything new has grown by an endless percentage, which says nothing.
    const isMeasurable = change && maxGrowth !== undefined && (change.base > 0 || !String(maxGrowth).endsWith("%"));
    if (isMeasurable && change.delta > bytesIn(maxGrowth, change.base))
      breach(
        "maxGrowth",
        `grew by ${formatBytes(change.delta)}${unit}, more than the ${typeof maxGrowth === "number" ? formatBytes(maxGrowth) : maxGrowth} allowed`,
      );
  }
}

/** Those of a build's targets that some budget holds. */
export function budgetedTargets({ budgets = [] }: Policy, build: Pick<Report, "targets">): string[] {
  const named = unique(budgets.map(({ target }) => target ?? defaultTargetOf(build)));
  return targetNamesOf(build).filter((name) => named.includes(name));
}

/**
 * Banned packages and findings are looked for in `build`, the target that is shown. Each budget is checked against its
 * own target, so `others` should hold the rest of `budgetedTargets`.
 */
export function checkPolicy(
  { budgets = [], bannedPackages = [], failOn = [] }: Policy,
  build: CheckedBuild,
  others: readonly CheckedBuild[] = [],
): PolicyResult {
  const { report } = build;
  const names = targetNamesOf(report);
  const result: PolicyResult = { breaches: [], unchecked: [] };
  for (const budget of budgets) {
    const target = budget.target ?? defaultTargetOf(report);
    const held = [build, ...others].find((each) => each.report.target === target);
    if (held) {
      checkBudget(budget, held, result);
      continue;
    }
    const why = names.includes(target) ? "could not be analysed" : `this build lacks. It has ${listTargets(names)}`;
    result.unchecked.push(`${nameOf(budget)} is for the target ${target}, which ${why}.`);
  }

  const isBanned = picomatch(bannedPackages);
  for (const found of report.packages.filter(({ name }) => isBanned(name))) {
    result.breaches.push({
      id: `${report.target}:banned:${found.name}`,
      rule: "banned-package",
      size: found.bytes,
      growth: null,
      message: `${found.name} is banned, and takes ${describeSizes(found)}.${importedBy(found.name, build)}`,
    });
  }
  for (const { severity, message } of build.moreFindings ?? []) if (severity === "info") result.unchecked.push(message);
  result.breaches.push(...findingBreaches([...report.findings, ...(build.moreFindings ?? [])], failOn, report.target));
  return result;
}

export function findingBreaches(
  findings: readonly Finding[],
  failOn: readonly string[],
  target: string = "",
): Breach[] {
  const numbered = numbering();
  return findings
    .filter(
      ({ code, severity }) =>
        failOn.includes(code) || failOn.includes(severity) || (severity === "error" && failOn.includes("warning")),
    )
    .map(({ code, message, package: name, module, file = "", cost }) => ({
      id: numbered(`${target}:${code}:${name ?? module ?? withoutHashes(file)}`),
      rule: "finding",
      size: cost?.bytes ?? 0,
      growth: null,
      message: `${code}: ${message}`,
    }));
}
