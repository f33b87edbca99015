import { plural } from "../../util/wording";
import type { BuildInProject } from "../access/authorize";
import type { Build, Prisma } from "../generated/client";
import type { Runtime } from "./runtime";

export interface Baseline {
  build: Build;
  reason: string;
}

const SHORTEST_SHA = 7;

/** The build that another is compared with. It is found when asked for, as an ancestor's build may arrive late. */
export async function findBaseline({ db }: Pick<Runtime, "db">, build: BuildInProject): Promise<Baseline | null> {
  const { project, ancestors, sequence, branch } = build;
  const newest = (where: Prisma.BuildWhereInput): Promise<Build | null> =>
    db.build.findFirst({
      where: { projectId: project.id, label: build.label, status: "ready", id: { not: build.id }, ...where },
      orderBy: { sequence: "desc" },
    });
  const named = (found: Build): string =>
    found.commit?.slice(0, SHORTEST_SHA) ?? found.release ?? `build ${found.id.slice(0, 7)}`;

  // Either side may have been given a shortened hash.
  const spellings = ancestors.flatMap((sha) => [sha, ...[7, 8, 9, 10, 11, 12].map((length) => sha.slice(0, length))]);
  const withBuilds = await db.build.findMany({
    where: { projectId: project.id, label: build.label, status: "ready", commit: { in: spellings } },
    select: { commit: true },
    distinct: "commit",
  });
  for (const [distance, sha] of ancestors.entries()) {
    const commit = withBuilds.find((candidate) => sha.startsWith(candidate.commit ?? "\n"))?.commit;
    const found = commit && (await newest({ commit }));
    if (found)
      return {
        build: found,
        reason: `Compared with ${named(found)}, the nearest ancestor that has a build (${plural(distance + 1, "commit")} back).`,
      };
  }

  const isOnDefault = branch === project.defaultBranch;
  const earlier = { sequence: { lt: sequence } };
  const onDefault =
    (await newest({ branch: project.defaultBranch, ...earlier })) ??
    (isOnDefault ? null : await newest({ branch: project.defaultBranch }));
  const because = ancestors.length ? "no ancestor commit has a build" : "the upload named no ancestors";
  if (onDefault)
    return {
      build: onDefault,
      reason: `Compared with ${named(onDefault)}, then the newest build on ${project.defaultBranch}, as ${because}.`,
    };
  const previous = isOnDefault ? null : await newest({ branch, ...earlier });
  return (
    previous && {
      build: previous,
      reason: `Compared with ${named(previous)}, the build before it, as ${project.defaultBranch} has none.`,
    }
  );
}
