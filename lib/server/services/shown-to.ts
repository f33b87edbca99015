// Stored documents quote a little of the code. A route that needs only `read` gets them from here.
import { type BuildInProject, permissionsOnBuild } from "../access/authorize";
import type { Principal } from "../access/principal";
import { packedImportsOf } from "./imports";
import { packedReportOf } from "./reports";
import type { Runtime } from "./runtime";

export const mayReadCode = (principal: Principal, build: BuildInProject): boolean =>
  permissionsOnBuild(principal, build).includes("sources");

export async function reportShown(
  runtime: Runtime,
  build: BuildInProject,
  target: string | undefined,
  withCode: boolean,
  withBrotli: boolean = false,
): Promise<Uint8Array> {
  const packed = await packedReportOf(runtime, build, target, withBrotli);
  return withCode ? packed : runtime.threads.run("interactive", "reportWithoutCode", packed);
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
