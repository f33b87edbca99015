import type { PackageUse } from "../../api/diff-schemas";
import { projectsVisibleTo } from "../access/authorize";
import type { Principal } from "../access/principal";
import { IS_PUSHED } from "../branches/default-branch";
import type { Runtime } from "./runtime";

const MOST_PACKAGE_ROWS = 200;

interface UseRow extends Omit<PackageUse, "first" | "last"> {
  firstId: string;
  firstAt: Date;
  firstTarget: string | null;
  lastTarget: string | null;
  lastId: string;
  lastAt: Date;
}

/** A target of a build that holds the package, or null if its default target does. */
function targetIn(build: "first_build" | "last_build"): string {
  return `(
    SELECT CASE WHEN bool_or("target" IN ('', ${build}."targets"->0->>'name')) THEN NULL ELSE min("target") END
    FROM "PackageCopy" held
    WHERE held."buildId" = ${build}."id" AND held."name" = uses."name" AND held."version" IS NOT DISTINCT FROM uses."version")`;
}

export async function findPackageUses(
  { db, pool }: Runtime,
  principal: Principal,
  { name, project }: { name: string; project?: string },
): Promise<PackageUse[]> {
  const projects = await db.project.findMany({
    where: { AND: [projectsVisibleTo(principal), { slug: project }] },
    select: { id: true },
  });
  const { rows } = await pool.query<UseRow>(
    `
    WITH uses AS (
      SELECT "projectId", "name", "version", count(DISTINCT "buildId")::int AS "builds", min("sequence") AS "first", max("sequence") AS "last"
      FROM "PackageCopy" JOIN "Build" ON "Build"."id" = "buildId"
      WHERE "projectId" = ANY($1) AND starts_with("name", $2)
      GROUP BY 1, 2, 3 ORDER BY "name" <> $2, "name", "last" DESC LIMIT ${MOST_PACKAGE_ROWS})
    SELECT "slug" AS "project", uses."name", uses."version", "builds",
      first_build."id" AS "firstId", first_build."createdAt" AS "firstAt", last_build."id" AS "lastId", last_build."createdAt" AS "lastAt",
      ${targetIn("first_build")} AS "firstTarget", ${targetIn("last_build")} AS "lastTarget",
      EXISTS (
        SELECT FROM "PackageCopy" held WHERE held."name" = uses."name" AND held."version" IS NOT DISTINCT FROM uses."version" AND held."buildId" = (
          SELECT "id" FROM "Build" WHERE "projectId" = uses."projectId" AND "branch" = "defaultBranch" AND "status" = 'ready' AND ${IS_PUSHED}
            AND "label" IS NOT DISTINCT FROM last_build."label" ORDER BY "sequence" DESC LIMIT 1)
      ) AS "isCurrent"
    FROM uses JOIN "Project" ON "Project"."id" = uses."projectId"
      JOIN "Build" first_build ON first_build."sequence" = uses."first" JOIN "Build" last_build ON last_build."sequence" = uses."last"
    ORDER BY uses."name" <> $2, uses."name", uses."last" DESC`,
    [projects.map(({ id }) => id), name],
  );
  return rows.map(({ firstId, firstAt, lastId, lastAt, firstTarget, lastTarget, ...use }) => ({
    ...use,
    first: { id: firstId, createdAt: firstAt.toISOString(), target: firstTarget ?? undefined },
    last: { id: lastId, createdAt: lastAt.toISOString(), target: lastTarget ?? undefined },
  }));
}
