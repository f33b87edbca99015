import { ANALYZER_VERSION } from "../../report/types";
import type { Build } from "../generated/client";
import { askAbout } from "./questions";
import type { Runtime } from "./runtime";

/** A build's import graph as gzipped JSON. It is worked out when first needed, and kept with the report. */
export async function packedImportsOf(runtime: Runtime, build: Build): Promise<Uint8Array> {
  const { rows } = await runtime.pool.query<{ imports: Buffer | null }>(
    `SELECT "imports" FROM "StoredReport" WHERE "buildId" = $1 AND "analyzerVersion" >= $2`,
    [build.id, ANALYZER_VERSION],
  );
  if (rows[0]?.imports) return rows[0].imports;
  // This makes an old report again first, and refuses a build that has none.
  const packed = await askAbout(runtime, build, "imports", {});
  await runtime.pool.query(`UPDATE "StoredReport" SET "imports" = $2 WHERE "buildId" = $1`, [build.id, packed]);
  return packed;
}
