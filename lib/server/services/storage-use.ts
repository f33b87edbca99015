import type { StorageUse } from "../../api/team-schemas";
import type { Project } from "../generated/client";
import type { Runtime } from "./runtime";

/** A content that two projects of a team both hold counts in each. */
export async function storageUseOf({ db }: Runtime, { id, teamId }: Project): Promise<StorageUse> {
  const [use] = await db.$queryRaw<StorageUse[]>`
    WITH builds AS (SELECT "id" FROM "Build" WHERE "projectId" = ${id}),
      uses AS (SELECT "hash", count(*) AS times FROM "UploadedFile" WHERE "buildId" IN (TABLE builds) GROUP BY "hash"),
      reports AS (SELECT sum(length("data") + coalesce(length("imports"), 0) + coalesce(length("graph"), 0) + coalesce(length("brotli"), 0)) AS bytes FROM "StoredReport" WHERE "buildId" IN (TABLE builds))
    SELECT (SELECT count(*) FROM builds)::int AS "builds",
      coalesce(sum("size" * times), 0)::float8 AS "uploadedBytes",
      (coalesce(sum("storedSize"), 0) + coalesce((TABLE reports), 0))::float8 AS "storedBytes"
    FROM uses JOIN "Blob" USING ("hash") WHERE "teamId" = ${teamId}`;
  return use;
}
