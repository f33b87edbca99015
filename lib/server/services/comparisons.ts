import type { Summary } from "../../api/diff-schemas";
import { mergePolicies, type Policy, policySchema } from "../../diff/policy";
import type { Why } from "../../graph/why";
import { authorizeBuild, type BuildInProject } from "../access/authorize";
import type { Principal } from "../access/principal";
import type { Build } from "../generated/client";
import { notFound } from "../http/problem";
import type { PackedPair } from "../threads/report-tasks";
import { findBaseline } from "./baseline";
import { describeBuild } from "./builds";
import { packedImportsOf } from "./imports";
import { checkAgainstEnvironments } from "./release-check";
import { packedReportOf } from "./reports";
import type { Runtime } from "./runtime";

async function packedPairOf(runtime: Runtime, base: Build | undefined, head: Build): Promise<PackedPair> {
  return {
    base: base ? await packedReportOf(runtime, base) : null,
    head: await packedReportOf(runtime, head),
    imports: await packedImportsOf(runtime, head),
  };
}

/** The diff as gzipped JSON. Without `baseId`, it is against the baseline. */
export async function packedDiffOf(
  runtime: Runtime,
  principal: Principal,
  head: BuildInProject,
  baseId: string | undefined,
): Promise<Uint8Array> {
  const id = baseId ?? (await findBaseline(runtime, head))?.build.id;
  if (!id) throw notFound("baseline for this build: no earlier build has its label. Name one with ?base=");
  return runtime.threads.run(
    "interactive",
    "diff",
    await packedPairOf(runtime, await authorizeBuild(runtime, principal, id, "read"), head),
  );
}

export async function whyIn(runtime: Runtime, build: Build, target: string): Promise<Why> {
  return runtime.threads.run("interactive", "why", { ...(await packedPairOf(runtime, undefined, build)), target });
}

export async function summarize(
  runtime: Runtime,
  build: BuildInProject,
  origin: string,
  extraRules: Policy = {},
): Promise<Summary> {
  const { project } = build;
  const baseline = await findBaseline(runtime, build);
  const compareUrl = baseline && `${origin}/compare?base=${baseline.build.id}&head=${build.id}`;
  const federationFindings = await checkAgainstEnvironments(runtime, build);
  const checked = await runtime.threads.run("interactive", "summarize", {
    ...(await packedPairOf(runtime, baseline?.build, build)),
    policy: mergePolicies(policySchema.parse(project.policy), extraRules),
    heading: {
      title: [project.name, build.label].filter(Boolean).join(" · "),
      baseline: baseline?.reason,
      moreFindings: federationFindings,
      links: { build: describeBuild(build, project, origin).url, compare: compareUrl },
    },
  });
  return {
    ...checked,
    federationFindings,
    compareUrl,
    baseline: baseline && { build: describeBuild(baseline.build, project, origin), reason: baseline.reason },
  };
}
