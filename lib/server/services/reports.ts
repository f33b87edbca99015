import { ANALYZER_VERSION } from "../../report/types";
import { getOrCreate } from "../../util/collections";
import type { Build } from "../generated/client";
import { Problem } from "../http/problem";
import { makeReport } from "./analysis";
import type { Runtime } from "./runtime";

const remaking = new Map<string, Promise<Uint8Array>>();

/** A build's report as gzipped JSON. One made by an older analyser is made again from the files first. */
export async function packedReportOf(runtime: Runtime, build: Build): Promise<Uint8Array> {
  if (build.status !== "ready") {
    throw new Problem(
      409,
      build.status === "queued"
        ? "This build is still being analysed."
        : `This build could not be analysed: ${build.error}`,
    );
  }
  const { rows } = await runtime.pool.query<{ data: Buffer }>(
    `SELECT "data" FROM "StoredReport" WHERE "buildId" = $1 AND "analyzerVersion" >= $2`,
    [build.id, ANALYZER_VERSION],
  );
  return (
    rows[0]?.data ??
    getOrCreate(remaking, build.id, () =>
      makeReport(runtime, build.id, "interactive").finally(() => remaking.delete(build.id)),
    )
  );
}
