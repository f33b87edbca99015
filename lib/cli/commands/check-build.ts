import { BuildReader } from "../../analysis/build-reader";
import { budgetedTargets, type CheckedBuild, checkPolicy, type PolicyResult } from "../../diff/check-policy";
import type { Policy } from "../../diff/policy";
import { buildImportGraph } from "../../graph/build-graph";
import { ImportExplainer } from "../../graph/why";
import { nodeHost } from "../../node/host";
import type { AnalyzedBuild } from "./analyze-build";

/** Holds a build with no baseline to a policy. The import graph is only worked out if there is a breach to explain. */
export async function checkBuild({ report, files, reportOf }: AnalyzedBuild, policy: Policy): Promise<PolicyResult> {
  const builds: CheckedBuild[] = [];
  for (const target of new Set([report.target, ...budgetedTargets(policy, report)]))
    builds.push({ report: await reportOf(target), diff: null, explainer: null });
  const [shown, ...others] = builds;
  const result = checkPolicy(policy, shown, others);
  if (result.breaches.every(({ rule }) => rule === "finding")) return result;

  for (const build of builds)
    build.explainer = new ImportExplainer(
      build.report,
      await buildImportGraph(new BuildReader(build.report, files, nodeHost)),
    );
  return checkPolicy(policy, shown, others);
}
