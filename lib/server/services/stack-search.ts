import type { StackInput } from "../../api/map-schemas";
import type { BuildFields } from "../../api/schemas";
import { debugIdsIn, filesIn } from "../../symbolicate/target-of-stack";
import { unique } from "../../util/collections";
import { baseName, percentDecode, withoutQuery } from "../../util/paths";
import type { Build, Project } from "../generated/client";
import { notFound } from "../http/problem";
import type { Runtime } from "./runtime";

export interface FoundBuild {
  build: Build;
  foundBy: "release" | "debug-id" | "file-names";
}

/** The build of a project that a stack most likely came from. */
export async function findBuildOfStack(
  { db }: Runtime,
  project: Project,
  stack: StackInput,
  { release, commit, label }: BuildFields,
): Promise<FoundBuild> {
  const names = unique(filesIn(stack).map((file) => percentDecode(baseName(withoutQuery(file))))).filter(
    (name) => !name.includes("\0"),
  );
  const debugIds = debugIdsIn(stack);
  const [best] = await db.$queryRaw<{ id: string; ids: number }[]>`
    SELECT "Build"."id", count(*) FILTER (WHERE "debugId" = ANY(${debugIds}))::int AS "ids"
    FROM "Build" JOIN "ShippedFile" ON "buildId" = "Build"."id"
    WHERE "projectId" = ${project.id} AND ("debugId" = ANY(${debugIds}) OR "name" = ANY(${names}))
      AND (${release ?? null}::text IS NULL OR "release" = ${release ?? null})
      AND (${commit ?? null}::text IS NULL OR starts_with("commit", ${commit ?? null}))
      AND (${label ?? null}::text IS NULL OR "label" = ${label ?? null})
    GROUP BY "Build"."id" ORDER BY 2 DESC, count(DISTINCT "name") DESC, "Build"."sequence" DESC LIMIT 1`;

  const isNamed = Boolean(release ?? commit);
  const where = best
    ? { id: best.id }
    : isNamed && {
        projectId: project.id,
        status: "ready" as const,
        release,
        label,
        commit: commit && { startsWith: commit },
      };
  const build = where && (await db.build.findFirst({ where, orderBy: { sequence: "desc" } }));
  if (!build)
    throw notFound(
      isNamed
        ? `ready build of ${release ?? commit}`
        : "build that has this stack's files or debug ids. Name its release, or upload it",
    );
  return { build, foundBy: isNamed ? "release" : best.ids ? "debug-id" : "file-names" };
}
