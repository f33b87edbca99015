import type { Summary } from "../../api/diff-schemas";
import { withTarget } from "../../api/target-links";
import { hasBrotliBudget } from "../../diff/brotli-budget";
import { budgetedTargets } from "../../diff/check-policy";
import { mergePolicies, type Policy, policySchema } from "../../diff/policy";
import { counterpartOf } from "../../report/targets";
import type { BuildInProject } from "../access/authorize";
import { findBaseline } from "../branches/find-baseline";
import type { Build } from "../generated/client";
import type { SummarisedTarget } from "../threads/report-tasks";
import { acceptancesFor } from "./acceptances";
import { measureBrotliNow } from "./brotli";
import { describeBuild } from "./builds";
import { packedImportsOf } from "./imports";
import { checkAgainstEnvironments } from "./release-check";
import { analysedTargetOf, namesOf, packedReportOf, targetsOf } from "./reports";
import type { Runtime } from "./runtime";

interface LinkedTarget extends SummarisedTarget {
  pageUrl: string;
  compareUrl: string | null;
}

/** Each of a build's targets beside the same one of `base`, the leading one first. */
async function pairsOf(
  runtime: Runtime,
  build: Build,
  base: Build | undefined,
  { policy, leading, origin }: { policy: Policy; leading: string; origin: string },
): Promise<LinkedTarget[]> {
  const headTargets = await targetsOf(runtime, build);
  const baseTargets = base ? (await targetsOf(runtime, base)).filter(({ error }) => !error) : [];
  const withBrotli = hasBrotliBudget(policy);
  if (withBrotli) await measureBrotliNow(runtime, build.id);
  if (withBrotli && base) await measureBrotliNow(runtime, base.id);

  // An import graph takes time, so it is only worked out where it may have a breach or the main verdict to explain.
  const explained = [leading, ...budgetedTargets(policy, { targets: headTargets })];
  const targets: LinkedTarget[] = [];
  for (const { name, error } of headTargets) {
    const inBase = counterpartOf(name, namesOf(headTargets), namesOf(baseTargets));
    const pair = error ?? {
      base: base && inBase ? await packedReportOf(runtime, base, inBase, withBrotli) : null,
      head: await packedReportOf(runtime, build, name, withBrotli),
      imports: explained.includes(name) ? await packedImportsOf(runtime, build, name) : null,
    };
    // The default target stays out of links.
    const linkTo = (page: string): string => withTarget(origin + page, name === headTargets[0].name ? null : name);
    const pageUrl = linkTo(`/builds/${build.id}`);
    const compareUrl = base && inBase ? linkTo(`/compare?base=${base.id}&head=${build.id}`) : null;
    const target = { name, pair, pageUrl, compareUrl, url: compareUrl ?? pageUrl, isNew: Boolean(base && !inBase) };
    if (name === leading) targets.unshift(target);
    else targets.push(target);
  }
  return targets;
}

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
  const baseline = await findBaseline(runtime, build);
  const targets = await pairsOf(runtime, build, baseline?.build, { policy, leading, origin });
  const [{ pageUrl, compareUrl }] = targets;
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
      links: { build: pageUrl, compare: compareUrl },
    },
  });
  return {
    ...checked,
    target: leading,
    verdict: checked.targets[0].verdict,
    federationFindings: federationFindings.filter(({ severity }) => severity !== "info"),
    compareUrl,
    acceptUrl: pageUrl,
    baseline: baseline && { build: describeBuild(baseline.build, project, origin), reason: baseline.reason },
  };
}
