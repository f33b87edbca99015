import { BuildReader } from "../../analysis/build-reader";
import { checkPolicy, type PolicyResult } from "../../diff/check-policy";
import type { Policy } from "../../diff/policy";
import { buildImportGraph } from "../../graph/build-graph";
import { ImportExplainer } from "../../graph/why";
import type { AnalyzedBuild } from "./analyze-build";

/** Holds a build with no baseline to a policy. The import graph is only worked out if there is a breach to explain. */
export async function checkBuild({ report, files }: AnalyzedBuild, policy: Policy): Promise<PolicyResult> {
  const result = checkPolicy(policy, { report, diff: null, explainer: null });
  if (result.breaches.every(({ rule }) => rule === "finding")) return result;
  return checkPolicy(policy, {
    report,
    diff: null,
    explainer: new ImportExplainer(report, await buildImportGraph(new BuildReader(report, files))),
  });
}
