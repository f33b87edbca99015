import type { BuildTarget } from "../../api/schemas";
import { chooseTarget } from "../../report/targets";
import { ANALYZER_VERSION } from "../../report/types";
import { getOrCreate } from "../../util/collections";
import type { Build } from "../generated/client";
import { notFound, Problem } from "../http/problem";
import { makeReports } from "./analysis";
import { targetsIn } from "./builds";
import type { Runtime } from "./runtime";

const remaking = new Map<string, Promise<void>>();

/** Makes a ready build's reports again. Those who ask meanwhile wait for the same analysis. */
export function remakeReports(runtime: Runtime, buildId: string, pool: "background" | "interactive"): Promise<void> {
  return getOrCreate(remaking, buildId, () =>
    makeReports(runtime, buildId, pool).finally(() => remaking.delete(buildId)),
  );
}

/** A ready build's targets, the default one first. Reports of an older analyser are made again from the files first. */
export async function targetsOf(runtime: Runtime, build: Build): Promise<BuildTarget[]> {
  if (build.status !== "ready") {
    throw new Problem(
      409,
      build.status === "queued"
        ? "This build is still being analysed."
        : `This build could not be analysed: ${build.error}`,
    );
  }
  const { db } = runtime;
  const upToDate = { some: {}, every: { analyzerVersion: { gte: ANALYZER_VERSION } } };
  const select = { targets: true };
  const current = await db.build.findFirst({ where: { id: build.id, reports: upToDate }, select });
  if (current) return targetsIn(current);

  await remakeReports(runtime, build.id, "interactive");
  const remade = await db.build.findUnique({ where: { id: build.id }, select });
  if (!remade) throw notFound("such build");
  return targetsIn(remade);
}

export const namesOf = (targets: readonly BuildTarget[]): string[] => targets.map(({ name }) => name);

/** The name of the target that a request means. It refuses one that has no report. */
export async function analysedTargetOf(runtime: Runtime, build: Build, wanted: string | undefined): Promise<string> {
  const targets = await targetsOf(runtime, build);
  const chosen = chooseTarget(namesOf(targets), wanted);
  const error = targets.find(({ name }) => name === chosen)?.error;
  if (error) throw new Problem(409, `The ${chosen} target could not be analysed: ${error}`);
  return chosen;
}

/** The report of one of a build's targets, as gzipped JSON. `withBrotli` takes Brotli sizes if they are measured by now. */
export async function packedReportOf(
  runtime: Runtime,
  build: Build,
  wanted?: string,
  withBrotli: boolean = false,
): Promise<Uint8Array> {
  return (await storedReportOf(runtime, build, wanted, withBrotli)).data;
}

export async function storedReportOf(
  runtime: Runtime,
  build: Build,
  wanted: string | undefined,
  withBrotli: boolean,
): Promise<{ data: Uint8Array; hasLazyGraph: boolean }> {
  const { rows } = await runtime.pool.query<{ data: Buffer; isMeasured: boolean; hasLazyGraph: boolean }>(
    `SELECT coalesce(CASE WHEN $3 THEN "brotli" END, "data") AS "data", "brotli" IS NOT NULL AS "isMeasured", "hasLazyGraph"
     FROM "StoredReport" WHERE "buildId" = $1 AND "target" = $2`,
    [build.id, await analysedTargetOf(runtime, build, wanted), withBrotli],
  );
  if (!rows.length) throw notFound("such build");
  // An upload queues the job, but a report that was made again has none. A full disk must not keep it from being read.
  if (withBrotli && !rows[0].isMeasured) await runtime.queue.add("brotli", build.id).catch(() => {});
  return rows[0];
}
