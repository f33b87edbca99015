import picomatch from "picomatch/posix.js";
import { withoutHashes } from "../report/hashed-names";
import { describeSizes } from "../report/sizes";
import { defaultTargetOf, listTargets, targetNamesOf } from "../report/targets";
import type { Finding, Report } from "../report/types";
import { unique } from "../util/collections";
import { importedBy } from "./breach-causes";
import { checkBudget, nameOfBudget } from "./check-budget";
import type { Breach, CheckedBuild, PolicyResult } from "./checked-build";
import { numbering } from "./numbering";
import type { Policy } from "./policy";

export type { Breach, CheckedBuild, PolicyResult };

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
  const { report, moreFindings = [] } = build;
  const names = targetNamesOf(report);
  const results = budgets.map((budget): PolicyResult => {
    const target = budget.target ?? defaultTargetOf(report);
    const held = [build, ...others].find((each) => each.report.target === target);
    if (held) return checkBudget(budget, held);
    const why = names.includes(target) ? "could not be analysed" : `this build lacks. It has ${listTargets(names)}`;
    return { breaches: [], unchecked: [`${nameOfBudget(budget)} is for the target ${target}, which ${why}.`] };
  });
  return {
    breaches: [
      ...results.flatMap(({ breaches }) => breaches),
      ...bannedPackageBreaches(bannedPackages, build),
      ...findingBreaches([...report.findings, ...moreFindings], failOn, report.target),
    ],
    unchecked: [
      ...results.flatMap(({ unchecked }) => unchecked),
      ...moreFindings.filter(({ severity }) => severity === "info").map(({ message }) => message),
    ],
  };
}

function bannedPackageBreaches(globs: string[], build: CheckedBuild): Breach[] {
  const { packages, target } = build.report;
  const isBanned = picomatch(globs);
  return packages
    .filter(({ name }) => isBanned(name))
    .map((found) => ({
      id: `${target}:banned:${found.name}`,
      rule: "banned-package",
      size: found.bytes,
      growth: null,
      message: `${found.name} is banned, and takes ${describeSizes(found)}.${importedBy(found.name, build)}`,
    }));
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
