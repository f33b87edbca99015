import type { History } from "../../api/diff-schemas";
import { unique } from "../../util/collections";
import type { Project } from "../generated/client";
import { describeBuild } from "./builds";
import type { Runtime } from "./runtime";

// Branches that nobody has built for this long are not offered, which keeps the cost flat as a project ages.
const RECENT_BUILDS = 300;
export async function historyOf(
  { db }: Runtime,
  project: Project,
  query: { branch?: string; label?: string; limit: number },
  origin: string,
): Promise<History> {
  const ready = { projectId: project.id, status: "ready" } as const;
  const recent = await db.build.findMany({
    where: ready,
    orderBy: { sequence: "desc" },
    take: RECENT_BUILDS,
    select: { branch: true, label: true },
  });
  const hasDefault = await db.build.findFirst({
    where: { ...ready, branch: project.defaultBranch },
    orderBy: { sequence: "desc" },
    select: { id: true },
  });
  const branch = query.branch ?? (hasDefault ? project.defaultBranch : (recent[0]?.branch ?? null));
  const builds = await db.build.findMany({
    where: { ...ready, branch, label: query.label },
    orderBy: { sequence: "desc" },
    take: query.limit,
  });
  return {
    branch,
    branches: unique([
      ...(hasDefault ? [project.defaultBranch] : []),
      ...recent.flatMap((build) => build.branch ?? []),
    ]),
    labels: unique(recent.flatMap((build) => build.label ?? [])).sort(),
    builds: builds.reverse().map((build) => describeBuild(build, project, origin)),
  };
}
