import fs from "node:fs/promises";
import os from "node:os";
import path from "node:path";
import { deleteInSteps } from "./embedded-disk";
import { SPOOL_PREFIX } from "./receive-archive";
import type { Storage } from "./storage";

// An upload touches the contents that it relies on before it commits its build. This is far longer than that takes,
// and the foreign key refuses the build if it ever is not.
const GRACE_MS = 3 * 3600_000;

/** Whoever deletes contents holds it. So does a backup, so that none goes while it is being copied. */
export const COLLECTION_LOCK = "housekeeping";

async function deleteUnused(storage: Storage, touchedBefore: Date, teamId: string | null): Promise<number> {
  const { config, db, blobs } = storage;
  const unused = await db.$queryRaw<{ storageKey: string }[]>`
    DELETE FROM "Blob" WHERE "touchedAt" < ${touchedBefore} AND ("teamId", "hash") IN (
      SELECT "teamId", "hash" FROM "Blob" b WHERE "touchedAt" < ${touchedBefore} AND "teamId" = coalesce(${teamId}, "teamId")
        AND NOT EXISTS (SELECT FROM "UploadedFile" u WHERE (u."teamId", u."hash") = (b."teamId", b."hash"))
      FOR UPDATE SKIP LOCKED)
    RETURNING "storageKey"`;
  const keys = unused.map(({ storageKey }) => storageKey);
  if (config.databaseUrl || config.s3) for (const key of keys) await blobs.delete(key);
  else await deleteInSteps(storage, "BlobPart", `"storageKey" = ANY($1)`, keys);
  return keys.length;
}

/**
 * Deletes the contents that no build holds, of one team or of all, however new they are. An upload that relied on one
 * is told to try again.
 */
export async function purgeContents(storage: Storage, teamId: string | null): Promise<void> {
  // These would otherwise go with their contents, all in one step.
  const isUnused = `"teamId" = coalesce(nullif($1, ''), "teamId") AND NOT EXISTS (
    SELECT FROM "UploadedFile" u WHERE (u."teamId", u."hash") = ("FileResult"."teamId", "FileResult"."hash"))`;
  if (!storage.config.databaseUrl) await deleteInSteps(storage, "FileResult", isUnused, teamId ?? "");
  // Ahead of now, in case the database's clock is.
  await deleteUnused(storage, new Date(Date.now() + GRACE_MS), teamId);
  // Until this, Postgres does not reuse the space.
  await storage.pool.query(`VACUUM "BlobPart", "FileResult", "StoredReport"`);
}

/** Deletes the contents that no build holds, and those that a killed upload left without a row. */
export async function collectContents(storage: Storage): Promise<number> {
  const { db, blobs } = storage;
  const before = new Date(Date.now() - GRACE_MS);
  let count = await deleteUnused(storage, before, null);
  for await (const keys of blobs.keysBefore(before)) {
    const rows = await db.blob.findMany({ where: { storageKey: { in: keys } }, select: { storageKey: true } });
    const known = new Set(rows.map(({ storageKey }) => storageKey));
    for (const key of keys.filter((each) => !known.has(each))) {
      await blobs.delete(key);
      count++;
    }
  }
  return count;
}

/** A killed server leaves the archives that it was receiving on this machine's disk. */
export async function removeAbandonedSpools(): Promise<void> {
  for (const name of (await fs.readdir(os.tmpdir())).filter((each) => each.startsWith(SPOOL_PREFIX))) {
    const folder = path.join(os.tmpdir(), name);
    const stats = await fs.lstat(folder).catch(() => null);
    if (stats && stats.uid === (process.getuid?.() ?? stats.uid) && stats.mtimeMs < Date.now() - GRACE_MS)
      await fs.rm(folder, { recursive: true, force: true });
  }
}
