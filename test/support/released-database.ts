// A database as release 0.1 left it.
import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import type pg from "pg";
import { migrate } from "@/lib/server/database/migrate";
import { shippedMigrations } from "@/lib/server/database/open-database";
import { bytesOf, type Contents } from "./fixtures";
import { outsidePostgres } from "./postgres";

export const WHOLE_BUILD_BYTES = 7000;

export async function databaseBeforeTargets(place: string) {
  const postgres = await outsidePostgres();
  const sql = await postgres.connect();
  await migrate(sql, shippedMigrations().slice(0, 1));
  await sql.query(`INSERT INTO "Setting" VALUES ('storage-place', $1)`, [place]);
  await sql.query(`
    INSERT INTO "Team" ("id", "slug", "name") VALUES ('t', 'default', 'Default');
    INSERT INTO "Project" ("id", "slug", "name", "teamId") VALUES ('p', 'shop', 'Shop', 't')`);
  return { sql, env: { DATABASE_URL: postgres.url } };
}

/** As the first analyser left a build: one report, with every target in its totals. */
export async function storeWhole(sql: pg.Client, id: string, contents: Contents) {
  await sql.query(
    `INSERT INTO "Build" ("id", "fingerprint", "projectId", "status", "attempts", "branch", "bytes", "gzip")
     VALUES ($1, $1, 'p', 'ready', 4, 'main', $2, $2)`,
    [id, WHOLE_BUILD_BYTES],
  );
  await sql.query(`INSERT INTO "StoredReport" ("buildId", "analyzerVersion", "data") VALUES ($1, 1, $2)`, [
    id,
    gzipSync("{}"),
  ]);
  await sql.query(
    `INSERT INTO "PackageCopy" ("buildId", "name", "index", "bytes", "gzip") VALUES ($1, 'db', 0, 1, 1)`,
    [id],
  );
  for (const [path, content] of Object.entries(contents)) {
    const bytes = bytesOf(content);
    const hash = createHash("sha256").update(bytes).digest("hex");
    await sql.query(
      `INSERT INTO "Blob" ("teamId", "hash", "size", "storedSize", "storageKey") VALUES ('t', $1, $2, 1, $1) ON CONFLICT DO NOTHING`,
      [hash, bytes.length],
    );
    await sql.query(
      `INSERT INTO "BlobPart" ("storageKey", "index", "data") VALUES ($1, 0, $2) ON CONFLICT DO NOTHING`,
      [hash, gzipSync(bytes)],
    );
    await sql.query(`INSERT INTO "UploadedFile" ("buildId", "path", "teamId", "hash") VALUES ($1, $2, 't', $3)`, [
      id,
      path,
      hash,
    ]);
  }
}
