import type { StackInput } from "../../api/map-schemas";
import type { BuildFields } from "../../api/schemas";
import { bestFitOf, type StackFit } from "../../symbolicate/best-fit";
import { mayNameAnyBundle } from "../../symbolicate/device-platform";
import { debugIdsIn, filesIn } from "../../symbolicate/target-of-stack";
import { unique } from "../../util/collections";
import { isInputError } from "../../util/input-error";
import { baseName, percentDecode, withoutQuery } from "../../util/paths";
import type { Build, Project } from "../generated/client";
import { notFound } from "../http/problem";
import { askAbout } from "./questions";
import type { Runtime } from "./runtime";

export interface FoundBuild {
  build: Build;
  foundBy: "release" | "debug-id" | "file-names" | "fit";
}

/** A build, with how many of a stack's debug ids and file names it has. */
interface Candidate {
  id: string;
  ids: number;
  names: number;
}

// Each is opened, with its map, to see whether the stack fits.
const MOST_TRIED = 25;

/** The build of a project that a stack most likely came from. */
export async function findBuildOfStack(
  runtime: Runtime,
  project: Project,
  stack: StackInput,
  fields: BuildFields,
): Promise<FoundBuild> {
  const { db } = runtime;
  const { release, commit, label } = fields;
  const isNamed = Boolean(release ?? commit);
  const candidates = await candidatesFor(runtime, project, stack, fields);
  if (!candidates.length) {
    const where = { projectId: project.id, release, label, commit: commit && { startsWith: commit } };
    const build =
      isNamed && (await db.build.findFirst({ where: { ...where, status: "ready" }, orderBy: { sequence: "desc" } }));
    if (build) return { build, foundBy: "release" };
    throw notFound(
      isNamed
        ? `ready build of ${release ?? commit}`
        : "build that has this stack's files or debug ids. Name its release, or upload it",
    );
  }

  const [{ ids, names }] = candidates;
  const builds = await db.build.findMany({
    where: { id: { in: candidates.map(({ id }) => id) } },
    orderBy: { sequence: "desc" },
  });
  const isSettled = ids > 0 || (builds.length === 1 && (names > 0 || isNamed));
  const { best, fit } = isSettled
    ? { best: builds[0], fit: "unknown" }
    : await bestFitOf(builds, (build) => fitIn(runtime, build, stack));
  if (isNamed) return { build: best, foundBy: "release" };
  if (ids) return { build: best, foundBy: "debug-id" };

  const fits = fit === "exact" || fit === "plausible";
  if (!fits && !names) throw notFound("build that this stack fits. Name its release, or upload it");
  const isByFit = fits && (best !== builds[0] || !names);
  return { build: fits ? best : builds[0], foundBy: isByFit ? "fit" : "file-names" };
}

/**
 * The builds that have the most of a stack's debug ids and then of its file names, newest first. Of those whose files
 * have the same names and sizes, only the newest counts, so that many uploads of one release take one place.
 */
async function candidatesFor(
  { db }: Runtime,
  project: Project,
  stack: StackInput,
  { release, commit, label }: BuildFields,
): Promise<Candidate[]> {
  const files = filesIn(stack);
  const names = unique(files.map((file) => percentDecode(baseName(withoutQuery(file))))).filter(
    (name) => !name.includes("\0"),
  );
  const debugIds = debugIdsIn(stack);
  const isAnyBundle = mayNameAnyBundle(files);
  const found = await db.$queryRaw<Candidate[]>`
    SELECT "id", "ids", "names" FROM (
      SELECT DISTINCT ON ("sizes") * FROM (
        SELECT "Build"."id", "Build"."sequence",
          count(*) FILTER (WHERE "debugId" = ANY(${debugIds}))::int AS "ids",
          count(DISTINCT "name") FILTER (WHERE "name" = ANY(${names}))::int AS "names",
          md5(string_agg(concat_ws(' ', "path", "debugId", "ShippedFile"."bytes", "ShippedFile"."gzip"), ' ' ORDER BY "path")) AS "sizes"
        FROM "Build" JOIN "ShippedFile" ON "buildId" = "Build"."id"
        WHERE "projectId" = ${project.id}
          AND ("debugId" = ANY(${debugIds}) OR "name" = ANY(${names})
            OR (${isAnyBundle} AND ("kind" IN ('hermes', 'ram-bundle') OR "name" LIKE '%bundle')))
          AND (${release ?? null}::text IS NULL OR "release" = ${release ?? null})
          AND (${commit ?? null}::text IS NULL OR starts_with("commit", ${commit ?? null}))
          AND (${label ?? null}::text IS NULL OR "label" = ${label ?? null})
        GROUP BY "Build"."id"
      ) AS "matching" ORDER BY "sizes", "sequence" DESC
    ) AS "distinct" ORDER BY "ids" DESC, "names" DESC, "sequence" DESC LIMIT ${MOST_TRIED}`;
  // An update's bundle has a hash for a name in the build, and on the device the name of the app's first one.
  const isAsGood = ({ ids, names: count }: Candidate): boolean =>
    ids === found[0].ids && (count === found[0].names || (isAnyBundle && !ids));
  return found.filter(isAsGood);
}

/** One build that cannot be read must not end the search. */
async function fitIn(runtime: Runtime, build: Build, stack: StackInput): Promise<StackFit> {
  try {
    return await askAbout(runtime, build, "fitOfStack", { stack });
  } catch (error) {
    if (isInputError(error)) return "mismatch";
    throw error;
  }
}
