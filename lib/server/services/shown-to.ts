// Stored documents quote a little of the code. A route that needs only `read` gets them from here.
import { type BuildInProject, permissionsOnBuild } from "../access/authorize";
import type { Principal } from "../access/principal";
import { packedImportsOf } from "./imports";
import { storedReportOf } from "./reports";
import type { Runtime } from "./runtime";

export const mayReadCode = (principal: Principal, build: BuildInProject): boolean =>
  permissionsOnBuild(principal, build).includes("sources");

export async function reportShown(
  runtime: Runtime,
  build: BuildInProject,
  { target, brotli = false, compact }: { target?: string; brotli?: boolean; compact?: boolean },
  withCode: boolean,
): Promise<Uint8Array> {
  const { data, hasLazyGraph } = await storedReportOf(runtime, build, target, brotli);
  const shown = withCode ? data : await runtime.threads.run("interactive", "reportWithoutCode", data);
  return hasLazyGraph && !compact ? runtime.threads.run("interactive", "reportWithWholeLists", shown) : shown;
}

export async function importsShown(
  runtime: Runtime,
  build: BuildInProject,
  target: string | undefined,
  withCode: boolean,
): Promise<Uint8Array> {
  const packed = await packedImportsOf(runtime, build, target);
  return withCode ? packed : runtime.threads.run("interactive", "importsWithoutCode", packed);
}
