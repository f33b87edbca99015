import { unexpired } from "../access/share-cookie";
import { onDefaultBranch } from "../branches/default-branch";
import { findBaselines } from "../branches/find-baseline";
import type { Prisma, Project } from "../generated/client";
import type { Runtime } from "./runtime";

const DAY_MS = 24 * 3600_000;
const BATCH = 500;

/** Deletes a project's builds that are past its limit of age or of count, and that nothing depends on. */
export async function applyRetention(runtime: Runtime, project: Project): Promise<number> {
  const expired = await expiredIn(runtime, project);
  const ids = (await runtime.db.build.findMany({ where: expired, select: { id: true } })).map(({ id }) => id);
  if (!ids.length) return 0;
  const baselines = await baselinesOf(runtime, project, new Set(ids));
  let deleted = 0;
  for (let start = 0; start < ids.length; start += BATCH) {
    const doomed = ids.slice(start, start + BATCH).filter((id) => !baselines.has(id));
    // The conditions again, in case a build has just gone live or been shared.
    deleted += (await runtime.db.build.deleteMany({ where: { ...expired, id: { in: doomed } } })).count;
  }
  return deleted;
}

async function expiredIn(
  { db }: Runtime,
  { id: projectId, keepDays, keepCount }: Project,
): Promise<Prisma.BuildWhereInput> {
  // A build is as old as its latest upload.
  const uploadedBefore = (time: Date, sequence: number = 0): Prisma.BuildWhereInput[] => [
    { resentAt: { lt: time } },
    { resentAt: null, createdAt: { lt: time } },
    { resentAt: time, sequence: { lte: sequence } },
    { resentAt: null, createdAt: time, sequence: { lte: sequence } },
  ];
  const [firstBeyond] = keepCount
    ? await db.$queryRaw<{ uploadedAt: Date; sequence: number }[]>`
        SELECT coalesce("resentAt", "createdAt") AS "uploadedAt", "sequence" FROM "Build"
        WHERE "projectId" = ${projectId} ORDER BY 1 DESC, 2 DESC OFFSET ${keepCount} LIMIT 1`
    : [];
  return {
    projectId,
    status: { not: "queued" },
    release: null,
    environments: { none: {} },
    shares: { none: unexpired() },
    sharesAsBase: { none: unexpired() },
    OR: [
      ...(firstBeyond ? uploadedBefore(firstBeyond.uploadedAt, firstBeyond.sequence) : []),
      ...uploadedBefore(new Date(keepDays ? Math.max(0, Date.now() - keepDays * DAY_MS) : 0)),
    ],
  };
}

/** What the builds that stay are compared with, and what the next build of each label will be. */
async function baselinesOf(runtime: Runtime, project: Project, expired: Set<string>): Promise<Set<string>> {
  const { db } = runtime;
  const oldestFirst = { select: { id: true, label: true }, orderBy: { sequence: "asc" } } as const;
  const onDefault = await db.build.findMany({ where: onDefaultBranch(project), ...oldestFirst });
  const baselines = new Set(new Map(onDefault.map(({ label, id }) => [label, id])).values());
  const all = await db.build.findMany({ where: { projectId: project.id }, ...oldestFirst });
  const staying = all.map(({ id }) => id).filter((id) => !expired.has(id));
  for (let start = 0; start < staying.length; start += BATCH) {
    const builds = await db.build.findMany({ where: { id: { in: staying.slice(start, start + BATCH) } } });
    for (const { build } of (await findBaselines(runtime, project, builds)).values()) baselines.add(build.id);
  }
  return baselines;
}
