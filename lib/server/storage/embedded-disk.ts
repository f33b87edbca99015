// Postgres stops when it cannot write its log, and even deleting writes to that. So the embedded one is never allowed
// to fill its disk: uploads are refused while there is still room to delete builds.
import fs from "node:fs/promises";
import type { Storage } from "./storage";

/** One more segment of the log, and a step of deleting. */
const LOG_RESERVE = 21e6;
/** For builds' rows and reports. */
const TABLE_RESERVE = 6e6;
const SMALLEST_STEP = 2e6;
/** Postgres aims to keep its log under 1 GB, and can overshoot. */
const LONGEST_LOG = 3e9;

async function freeBytes({ config }: Storage): Promise<number> {
  const { bavail, bsize } = await fs.statfs(config.dataDir);
  return bavail * bsize;
}

/** Postgres keeps the space of old log segments and deleted rows for new ones, and the system counts it as used. */
async function reusableBytes({ pool }: Storage): Promise<{ log: number; contents: number }> {
  await pool.query("CHECKPOINT");
  const { rows } = await pool.query<{ log: number; contents: number }>(`
    SELECT (SELECT coalesce(sum(size), 0) FROM pg_ls_waldir() WHERE name > pg_walfile_name(pg_current_wal_lsn()))::float8 AS "log",
      -- Headers and indexes add a little to each content.
      greatest(0, pg_total_relation_size('"BlobPart"') - (SELECT coalesce(sum("storedSize" * 1.05 + 300), 0) FROM "Blob"))::float8 AS "contents"`);
  return rows[0];
}

/** Throws as a full disk does unless contents of this size leave the reserve. An outside database looks after itself. */
export async function requireDiskRoom(storage: Storage, contentBytes: number): Promise<void> {
  if (storage.config.databaseUrl) return;
  const bytes = storage.config.s3 ? 0 : contentBytes;
  const free = await freeBytes(storage);
  // Each byte is written twice: to the log, and to its table.
  if (free >= 2 * bytes + LOG_RESERVE + TABLE_RESERVE) return;
  const { log, contents } = await reusableBytes(storage);
  if (free >= Math.max(0, bytes + LOG_RESERVE - log) + Math.max(0, bytes - contents) + TABLE_RESERVE) return;
  throw Object.assign(new Error("The data folder's disk is nearly full."), { code: "ENOSPC" });
}

/**
 * The first vacuum of a page logs all of it again, unless no checkpoint has passed since it was written. So near the end
 * of the disk, each upload is vacuumed at once, and no later vacuum has more to log than there is room for.
 */
export async function vacuumIfShort(storage: Storage): Promise<void> {
  if (storage.config.databaseUrl || (await freeBytes(storage)) > LONGEST_LOG) return;
  await storage.pool.query(`VACUUM (SKIP_LOCKED, TRUNCATE false) "BlobPart", "FileResult", "StoredReport"`);
}

/** Deleting logs each page that it touches, so it goes in steps that the disk can take, and the log is reused between. */
export async function deleteInSteps(
  storage: Storage,
  table: "BlobPart" | "FileResult" | "StoredReport",
  condition: string,
  value: string | string[],
): Promise<void> {
  const { pool } = storage;
  for (;;) {
    const step = Math.max(SMALLEST_STEP, ((await freeBytes(storage)) - LOG_RESERVE) / 4);
    const { rowCount } = await pool.query(
      `DELETE FROM "${table}" WHERE ctid IN (
         SELECT ctid FROM (
           SELECT ctid, sum(octet_length("data")) OVER (ORDER BY ctid) - octet_length("data") AS "before"
           FROM "${table}" WHERE ${condition}) found
         WHERE "before" < $2::float8)`,
      [value, step],
    );
    if (!rowCount) return;
    await pool.query(`VACUUM "${table}"`);
    await pool.query("CHECKPOINT");
  }
}
