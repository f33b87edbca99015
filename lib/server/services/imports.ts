import type { Build } from "../generated/client";
import { askAbout } from "./questions";
import { analysedTargetOf } from "./reports";
import type { Runtime } from "./runtime";

/** A target's import graph as gzipped JSON. It is worked out when first needed, and kept with the report. */
export async function packedImportsOf(runtime: Runtime, build: Build, wanted?: string): Promise<Uint8Array> {
  const target = await analysedTargetOf(runtime, build, wanted);
  const { rows } = await runtime.pool.query<{ imports: Buffer | null }>(
    `SELECT "imports" FROM "StoredReport" WHERE "buildId" = $1 AND "target" = $2`,
    [build.id, target],
  );
  if (rows[0]?.imports) return rows[0].imports;
  const packed = await askAbout(runtime, build, "imports", { target });
  await runtime.pool.query(`UPDATE "StoredReport" SET "imports" = $3 WHERE "buildId" = $1 AND "target" = $2`, [
    build.id,
    target,
    packed,
  ]);
  return packed;
}
