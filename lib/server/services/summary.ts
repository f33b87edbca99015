import type { Summary } from "../../api/diff-schemas";
import { withTarget } from "../../api/target-links";
import { hasBrotliBudget } from "../../diff/brotli-budget";
import { budgetedTargets } from "../../diff/check-policy";
import { mergePolicies, type Policy, policySchema } from "../../diff/policy";
import { counterpartOf } from "../../report/targets";
import type { BuildInProject } from "../access/authorize";
import type { SummarisedTarget } from "../threads/report-tasks";
import { acceptancesFor } from "./acceptances";
import { findBaseline } from "./baseline";
import { measureBrotliNow } from "./brotli";
import { describeBuild } from "./builds";
import { packedImportsOf } from "./imports";
import { checkAgainstEnvironments } from "./release-check";
import { analysedTargetOf, namesOf, packedReportOf, targetsOf } from "./reports";
import type { Runtime } from "./runtime";

/**
 * Compares each of a build's targets with the same one of its baseline, and holds them to the project's rules and to
 * `extraRules`, which are those of the build's CI job unless given.
 */
export async function summarize(
  runtime: Runtime,
  build: BuildInProject,
  origin: string,
  wanted: string | undefined,
  extraRules: Policy = policySchema.parse(build.rules),
): Promise<Summary> {
  const { project } = build;
  const policy = mergePolicies(policySchema.parse(project.policy), extraRules);
  const leading = await analysedTargetOf(runtime, build, wanted);
  const headTargets = await targetsOf(runtime, build);
  const baseline = await findBaseline(runtime, build);
  const baseTargets = baseline ? (await targetsOf(runtime, baseline.build)).filter(({ error }) => !error) : [];
  const withBrotli = hasBrotliBudget(policy);
  for (const { id } of withBrotli ? [build, ...(baseline ? [baseline.build] : [])] : [])
    await measureBrotliNow(runtime, id);
  const counterpart = (name: string): string | undefined =>
    counterpartOf(name, namesOf(headTargets), namesOf(baseTargets));

  const pageOf = (name: string): string =>
    withTarget(describeBuild(build, project, origin).url, name === headTargets[0].name ? null : name);
  const comparisonOf = (name: string): string | null => {
    if (!baseline || !counterpart(name)) return null;
    const url = `${origin}/compare?base=${baseline.build.id}&head=${build.id}`;
    return withTarget(url, name === headTargets[0].name ? null : name);
  };

  // An import graph takes time, so it is only worked out where it may have a breach or the main verdict to explain.
  const explained = [leading, ...budgetedTargets(policy, { targets: headTargets })];
  const targets: SummarisedTarget[] = [];
  for (const { name, error } of headTargets) {
    const inBase = counterpart(name);
    const pair = error ?? {
      base: baseline && inBase ? await packedReportOf(runtime, baseline.build, inBase, withBrotli) : null,
      head: await packedReportOf(runtime, build, name, withBrotli),
      imports: explained.includes(name) ? await packedImportsOf(runtime, build, name) : null,
    };
    const target = { name, pair, url: comparisonOf(name) ?? pageOf(name), isNew: baseline !== null && !inBase };
    if (name === leading) targets.unshift(target);
    else targets.push(target);
  }

  const compareUrl = comparisonOf(leading);
  const federationFindings = await checkAgainstEnvironments(runtime, build, policy.remotes);
  const checked = await runtime.threads.run("interactive", "summarize", {
    targets,
    policy,
    acceptances: await acceptancesFor(runtime, build),
    heading: {
      commit: build.commit,
      title: [project.name, build.label].filter(Boolean).join(" · "),
      baseline: baseline?.reason,
      moreFindings: federationFindings,
      links: { build: pageOf(leading), compare: compareUrl },
    },
  });
  return {
    ...checked,
    target: leading,
    verdict: checked.targets[0].verdict,
    federationFindings: federationFindings.filter(({ severity }) => severity !== "info"),
    compareUrl,
    acceptUrl: pageOf(leading),
    baseline: baseline && { build: describeBuild(baseline.build, project, origin), reason: baseline.reason },
  };
}
