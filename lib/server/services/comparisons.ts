import { pairTargets } from "../../report/targets";
import { authorizeBuild, type BuildInProject } from "../access/authorize";
import type { Principal } from "../access/principal";
import { findBaseline } from "../branches/find-baseline";
import { notFound } from "../http/problem";
import { namesOf, targetsOf } from "./reports";
import type { Runtime } from "./runtime";
import { importsShown, mayReadCode, reportShown } from "./shown-to";

/** The diff as gzipped JSON. Without a base, it is against the baseline. */
export async function packedDiffOf(
  runtime: Runtime,
  principal: Principal,
  head: BuildInProject,
  query: { base?: string; target?: string; entry?: string; brotli?: boolean },
): Promise<Uint8Array> {
  const id = query.base ?? (await findBaseline(runtime, head))?.build.id;
  if (!id) throw notFound("baseline for this build: no earlier build has its label. Name one with ?base=");
  const base = await authorizeBuild(runtime, principal, id, "read");
  const [baseTargets, headTargets] = [await targetsOf(runtime, base), await targetsOf(runtime, head)];
  const pair = pairTargets(namesOf(baseTargets), namesOf(headTargets), query.target);
  const withCode = mayReadCode(principal, base) && mayReadCode(principal, head);
  return runtime.threads.run("interactive", "diff", {
    base: await reportShown(runtime, base, { target: pair.base, brotli: query.brotli, compact: true }, withCode),
    head: await reportShown(runtime, head, { target: pair.head, brotli: query.brotli, compact: true }, withCode),
    imports: await importsShown(runtime, head, pair.head, withCode),
    entry: query.entry,
  });
}
