import type { FileResultRow } from "../threads/file-results";
import type { Runtime } from "./runtime";

export async function fileResultsFor({ pool }: Runtime, buildId: string): Promise<FileResultRow[]> {
  const { rows } = await pool.query<FileResultRow>(
    `SELECT "hash", "key", "data" FROM "FileResult"
     WHERE ("teamId", "hash") IN (SELECT "teamId", "hash" FROM "UploadedFile" WHERE "buildId" = $1)`,
    [buildId],
  );
  return rows;
}

/** A content keeps its latest result only. */
export async function saveFileResults({ pool }: Runtime, buildId: string, rows: FileResultRow[]): Promise<void> {
  if (!rows.length) return;
  await pool.query(
    `INSERT INTO "FileResult" ("teamId", "hash", "key", "data")
     SELECT DISTINCT ON ("hash") "teamId", "hash", "key", "data"
     FROM unnest($2::text[], $3::text[], $4::bytea[]) AS fresh("hash", "key", "data") JOIN "UploadedFile" USING ("hash")
     WHERE "buildId" = $1 ORDER BY "hash"
     ON CONFLICT ("teamId", "hash") DO UPDATE SET "key" = excluded."key", "data" = excluded."data"`,
    [buildId, rows.map(({ hash }) => hash), rows.map(({ key }) => key), rows.map(({ data }) => Buffer.from(data))],
  );
}
