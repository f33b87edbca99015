import { LOCK_PREFIX } from "./analysis";
import type { Runtime } from "./runtime";

/** Whether any process is analysing a queued build. It holds a lock while it does, which ends with the process. */
export async function isAnyWorkerBusy({ pool }: Runtime): Promise<boolean> {
  // Postgres lists the two halves of a lock's 64-bit key apart.
  const { rowCount } = await pool.query(
    `SELECT FROM pg_locks JOIN "Build" ON "status" = 'queued'
       AND hashtextextended($1 || "id", 0) = (classid::bigint << 32 | objid::bigint)
     WHERE locktype = 'advisory' AND granted LIMIT 1`,
    [LOCK_PREFIX],
  );
  return Boolean(rowCount);
}
