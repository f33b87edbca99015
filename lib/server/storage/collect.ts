import fs from "node:fs/promises";
import os from "node:os";
import path from "node:path";
import { SPOOL_PREFIX } from "./receive-archive";
import type { Storage } from "./storage";

// An upload touches the contents that it relies on before it commits its build. This is far longer than that takes,
// and the foreign key refuses the build if it ever is not.
const GRACE_MS = 3 * 3600_000;

/** Deletes the contents that no build holds, and those that a killed upload left without a row. */
export async function collectContents({ db, blobs }: Storage): Promise<number> {
  const before = new Date(Date.now() - GRACE_MS);
  const unused = await db.$queryRaw<{ storageKey: string }[]>`
    DELETE FROM "Blob" WHERE "touchedAt" < ${before} AND ("teamId", "hash") IN (
      SELECT "teamId", "hash" FROM "Blob" b WHERE "touchedAt" < ${before}
        AND NOT EXISTS (SELECT FROM "UploadedFile" u WHERE (u."teamId", u."hash") = (b."teamId", b."hash"))
      FOR UPDATE SKIP LOCKED)
    RETURNING "storageKey"`;
  for (const { storageKey } of unused) await blobs.delete(storageKey);

  let count = unused.length;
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
