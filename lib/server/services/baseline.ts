import { plural } from "../../util/wording";
import type { BuildInProject } from "../access/authorize";
import type { Build, Prisma } from "../generated/client";
import type { Runtime } from "./runtime";

export interface Baseline {
  build: Build;
  reason: string;
}

/** A build of one of the ancestors. */
type Candidate = Pick<Build, "id" | "branch" | "pullRequest"> & { distance: number };

const SHORTEST_SHA = 7;
const SHORTENED_LENGTHS = [7, 8, 9, 10, 11, 12];

const nameOf = ({ commit, release, id }: Build): string =>
  commit?.slice(0, SHORTEST_SHA) ?? release ?? `build ${id.slice(0, SHORTEST_SHA)}`;

/** The builds that could ever be its baseline. A request never is its own, or an empty commit would clear a budget. */
function comparableWith({ id, projectId, label, pullRequest, takesAnyAncestor }: Build): Prisma.BuildWhereInput {
  const notOwn = { OR: [{ pullRequest: null }, { pullRequest: { not: pullRequest } }] };
  return { projectId, label, status: "ready", id: { not: id }, AND: pullRequest && !takesAnyAncestor ? [notOwn] : [] };
}

/** Nearest first, and of one commit's builds the newest first. */
async function buildsOfAncestors({ db }: Pick<Runtime, "db">, build: Build): Promise<Candidate[]> {
  const { ancestors } = build;
  // The build may have been given a shortened hash.
  const spellings = ancestors.flatMap((sha) => [sha, ...SHORTENED_LENGTHS.map((length) => sha.slice(0, length))]);
  const rows = await db.build.findMany({
    where: { ...comparableWith(build), commit: { in: spellings } },
    select: { id: true, commit: true, branch: true, pullRequest: true },
    orderBy: { sequence: "desc" },
  });
  return rows
    .map((row) => ({ ...row, distance: ancestors.findIndex((sha) => sha.startsWith(row.commit ?? "")) }))
    .sort((a, b) => a.distance - b.distance);
}

/** A fast-forward puts a request's commits among a branch's first parents, so the branch's own builds come first. */
function chooseForBranch({ branch }: Build, candidates: Candidate[]): Candidate | undefined {
  const pushed = candidates.filter(({ pullRequest }) => !pullRequest);
  return pushed.find((candidate) => branch && candidate.branch === branch) ?? pushed[0] ?? candidates[0];
}

function chooseForRequest(build: BuildInProject, candidates: Candidate[]): Candidate | undefined {
  const { baseBranch, forkPoint, ancestors, project } = build;
  const forkDistance = forkPoint ? ancestors.indexOf(forkPoint) : -1;
  // A request from a fork may call its own branch main, and one that others are stacked on has only a request's builds.
  const isOnBase = ({ branch, pullRequest }: Candidate): boolean =>
    branch === (baseBranch ?? project.defaultBranch) && !(pullRequest && branch === project.defaultBranch);
  const isOwnPush = (candidate: Candidate): boolean =>
    build.branch !== null && candidate.branch === build.branch && !isOnBase(candidate);

  const onBase = candidates.find(isOnBase);
  const atFork = candidates.find(({ distance }) => distance === forkDistance);
  if (atFork) return onBase && onBase.distance <= atFork.distance ? onBase : atFork;
  if (onBase && baseBranch) return onBase;
  // With no base branch named, the nearest commit that some other branch built is the best sign of where it left.
  const nearest = candidates.find((candidate) => candidate.distance > forkDistance && !isOwnPush(candidate));
  return onBase && onBase.distance <= (nearest?.distance ?? Infinity) ? onBase : nearest;
}

async function amongAncestors(runtime: Pick<Runtime, "db">, build: BuildInProject): Promise<Baseline | null> {
  const candidates = await buildsOfAncestors(runtime, build);
  const isRequest = build.pullRequest !== null && !build.takesAnyAncestor;
  const choose = isRequest ? chooseForRequest : chooseForBranch;
  const chosen = build.takesAnyAncestor ? candidates[0] : choose(build, candidates);
  const found = chosen && (await runtime.db.build.findUnique({ where: { id: chosen.id } }));
  if (!chosen || !found) return null;

  const isNearest = chosen.distance === candidates[0].distance;
  const kind = isNearest ? "a build" : `a build of ${found.branch ?? "no request"}`;
  let why = `the nearest ancestor that has ${kind} (${plural(chosen.distance + 1, "commit")} back)`;
  if (isRequest) {
    const base = build.baseBranch ?? found.branch ?? "its base";
    const isForkPoint = build.ancestors[chosen.distance] === build.forkPoint;
    why = isForkPoint
      ? `where this request left ${base}`
      : `the nearest ancestor that has a build outside this request`;
  }
  return { build: found, reason: `Compared with ${nameOf(found)}, ${why}.` };
}

async function amongBranches({ db }: Pick<Runtime, "db">, build: BuildInProject): Promise<Baseline | null> {
  const { project, branch, baseBranch, takesAnyAncestor } = build;
  const isRequest = build.pullRequest !== null && !takesAnyAncestor;
  const newest = (where: Prisma.BuildWhereInput): Promise<Build | null> =>
    db.build.findFirst({ where: { ...comparableWith(build), ...where }, orderBy: { sequence: "desc" } });
  const earlier = { sequence: { lt: build.sequence } };
  const isOnDefault = branch === project.defaultBranch && !isRequest;

  const because = build.ancestors.length ? "no ancestor commit has a build" : "the upload named no ancestors";
  for (const name of new Set([(isRequest && baseBranch) || project.defaultBranch, project.defaultBranch])) {
    const onBranch = {
      branch: name,
      ...(name === project.defaultBranch && !takesAnyAncestor && { pullRequest: null }),
    };
    // A build of the default branch keeps its place in that branch when it is sent again.
    const before = build.resentAt && !isOnDefault ? { createdAt: { lt: build.resentAt } } : earlier;
    const found = (await newest({ ...onBranch, ...before })) ?? (isOnDefault ? null : await newest(onBranch));
    if (found)
      return {
        build: found,
        reason: `Compared with ${nameOf(found)}, then the newest build on ${name}, as ${because}.`,
      };
  }
  const previous = isOnDefault || isRequest ? null : await newest({ branch, ...earlier });
  return (
    previous && {
      build: previous,
      reason: `Compared with ${nameOf(previous)}, the build before it, as ${project.defaultBranch} has none.`,
    }
  );
}

/** The build that another is compared with. It is found when asked for, as an ancestor's build may arrive late. */
export async function findBaseline(runtime: Pick<Runtime, "db">, build: BuildInProject): Promise<Baseline | null> {
  return (await amongAncestors(runtime, build)) ?? amongBranches(runtime, build);
}
