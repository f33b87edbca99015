import type { History, HistoryQuery } from "../../api/history-schemas";
import { unique } from "../../util/collections";
import { onAnyBranch, onBranch, onDefaultBranch } from "../branches/default-branch";
import type { Project } from "../generated/client";
import { Problem } from "../http/problem";
import { describeBuild } from "./builds";
import { choicesIn, followedIn } from "./followed-sizes";
import type { Runtime } from "./runtime";

// Branches that nobody has built for this long are not offered, which keeps the cost flat as a project ages.
const RECENT_BUILDS = 300;
const NEWEST_FIRST = { orderBy: { sequence: "desc" } } as const;

export async function historyOf(
  runtime: Runtime,
  project: Project,
  query: HistoryQuery,
  origin: string,
): Promise<History> {
  if (query.entry && query.package) throw new Problem(400, "Follow an entry or a package, not both.");
  const { db } = runtime;
  const recent = await db.build.findMany({
    where: onAnyBranch(project),
    ...NEWEST_FIRST,
    take: RECENT_BUILDS,
    select: { branch: true, label: true },
  });
  const hasDefault = await db.build.findFirst({
    where: onDefaultBranch(project),
    ...NEWEST_FIRST,
    select: { id: true },
  });
  const usualBranch = hasDefault ? project.defaultBranch : (recent[0]?.branch ?? null);
  const branch = query.branch ?? usualBranch;
  const newest = await db.build.findMany({
    where: { ...onBranch(project, branch), label: query.label },
    ...NEWEST_FIRST,
    take: query.limit,
  });
  const builds = newest.reverse();
  const followed = await followedIn(runtime, builds, query);
  return {
    branch,
    branches: unique([usualBranch, ...recent.map((build) => build.branch)]).filter((name) => name !== null),
    labels: unique(recent.flatMap((build) => build.label ?? [])).sort(),
    builds: builds.map((build) => ({
      ...describeBuild(build, project, origin),
      ...(followed && { followed: followed.get(build.id) ?? null }),
    })),
    ...(query.choices && { choices: await choicesIn(runtime, builds, query.target) }),
  };
}
