import type { PackageUse } from "../../api/diff-schemas";
import { projectsVisibleTo } from "../access/authorize";
import type { Principal } from "../access/principal";
import type { Runtime } from "./runtime";

const MOST_PACKAGE_ROWS = 200;

interface UseRow extends Omit<PackageUse, "first" | "last"> {
  firstId: string;
  firstAt: Date;
  lastId: string;
  lastAt: Date;
}

export async function findPackageUses(
  { db }: Runtime,
  principal: Principal,
  { name, project }: { name: string; project?: string },
): Promise<PackageUse[]> {
  const projects = await db.project.findMany({
    where: { AND: [projectsVisibleTo(principal), { slug: project }] },
    select: { id: true },
  });
  const rows = await db.$queryRaw<UseRow[]>`
    WITH uses AS (
      SELECT "projectId", "name", "version", count(DISTINCT "buildId")::int AS "builds", min("sequence") AS "first", max("sequence") AS "last"
      FROM "PackageCopy" JOIN "Build" ON "Build"."id" = "buildId"
      WHERE "projectId" = ANY(${projects.map(({ id }) => id)}) AND starts_with("name", ${name})
      GROUP BY 1, 2, 3 ORDER BY "name" <> ${name}, "name", "last" DESC LIMIT ${MOST_PACKAGE_ROWS})
    SELECT "slug" AS "project", uses."name", uses."version", "builds",
      first_build."id" AS "firstId", first_build."createdAt" AS "firstAt", last_build."id" AS "lastId", last_build."createdAt" AS "lastAt",
      EXISTS (
        SELECT FROM "PackageCopy" held WHERE held."name" = uses."name" AND held."version" IS NOT DISTINCT FROM uses."version" AND held."buildId" = (
          SELECT "id" FROM "Build" WHERE "projectId" = uses."projectId" AND "branch" = "defaultBranch" AND "status" = 'ready'
            AND "label" IS NOT DISTINCT FROM last_build."label" ORDER BY "sequence" DESC LIMIT 1)
      ) AS "isCurrent"
    FROM uses JOIN "Project" ON "Project"."id" = uses."projectId"
      JOIN "Build" first_build ON first_build."sequence" = uses."first" JOIN "Build" last_build ON last_build."sequence" = uses."last"
    ORDER BY uses."name" <> ${name}, uses."name", uses."last" DESC`;
  return rows.map(({ firstId, firstAt, lastId, lastAt, ...use }) => ({
    ...use,
    first: { id: firstId, createdAt: firstAt.toISOString() },
    last: { id: lastId, createdAt: lastAt.toISOString() },
  }));
}
