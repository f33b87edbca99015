// The first place to look for a baseline: the builds of the commits that the upload named as its ancestors.
import { groupBy, unique } from "../../util/collections";
import { plural } from "../../util/wording";
import type { Database } from "../database/open-database";
import type { Build, Project } from "../generated/client";
import { type Choice, requestOf, SHORTEST_SHA } from "./choice";
import { isPushed } from "./default-branch";

type CommitBuild = Pick<Build, "id" | "sequence" | "commit" | "label" | "branch" | "pullRequest" | "wasPushed">;
type Candidate = CommitBuild & { distance: number };

const LONGEST_SHORT_SHA = 12;

/** A build may have been given a shortened hash. */
function spellingsOf(sha: string): string[] {
  const spellings = [sha];
  for (let length = SHORTEST_SHA; length <= LONGEST_SHORT_SHA && length < sha.length; length++)
    spellings.push(sha.slice(0, length));
  return spellings;
}

/** The ready builds of each of some commits. */
async function buildsOfCommits(
  { pool }: Pick<Database, "pool">,
  project: Project,
  commits: string[],
): Promise<Map<string, CommitBuild[]>> {
  if (!commits.length) return new Map();
  const { rows } = await pool.query<CommitBuild>(
    `SELECT "id", "sequence", "commit", "label", "branch", "pullRequest", "wasPushed" FROM "Build"
     WHERE "projectId" = $1 AND "status" = 'ready' AND "commit" = ANY($2)`,
    [project.id, commits.flatMap(spellingsOf)],
  );
  const bySpelling = groupBy(rows, ({ commit }) => commit);
  return new Map(commits.map((sha) => [sha, spellingsOf(sha).flatMap((spelling) => bySpelling.get(spelling) ?? [])]));
}

/** Nearest first, and of one commit's builds the newest first. */
function candidatesFor(build: Build, buildsOf: Map<string, CommitBuild[]>): Candidate[] {
  const request = requestOf(build);
  // A request is never its own baseline, or an empty commit would clear a budget.
  const isComparable = ({ id, label, pullRequest }: CommitBuild): boolean =>
    id !== build.id && label === build.label && (request === null || pullRequest !== request);
  return build.ancestors
    .flatMap((sha, distance) => (buildsOf.get(sha) ?? []).filter(isComparable).map((row) => ({ ...row, distance })))
    .sort((a, b) => a.distance - b.distance || b.sequence - a.sequence);
}

/** A fast-forward puts a request's commits among a branch's first parents, so the branch's own builds come first. */
function chooseForBranch({ branch }: Build, candidates: Candidate[]): Candidate | undefined {
  const pushed = candidates.filter(isPushed);
  return pushed.find((candidate) => branch && candidate.branch === branch) ?? pushed[0] ?? candidates[0];
}

function chooseForRequest(build: Build, { defaultBranch }: Project, candidates: Candidate[]): Candidate | undefined {
  const { baseBranch, forkPoint, ancestors } = build;
  const forkDistance = forkPoint ? ancestors.indexOf(forkPoint) : -1;
  // A request from a fork may call its own branch main, and one that others are stacked on has only a request's builds.
  const isOnBase = (candidate: Candidate): boolean =>
    candidate.branch === (baseBranch ?? defaultBranch) && (candidate.branch !== defaultBranch || isPushed(candidate));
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

function whyForRequest({ ancestors, forkPoint, baseBranch }: Build, chosen: Candidate): string {
  if (ancestors[chosen.distance] !== forkPoint) return "the nearest ancestor that has a build outside this request";
  return `where this request left ${baseBranch ?? chosen.branch ?? "its base"}`;
}

function choose(build: Build, project: Project, candidates: Candidate[]): Choice | undefined {
  if (requestOf(build) !== null) {
    const chosen = chooseForRequest(build, project, candidates);
    return chosen && { id: chosen.id, why: whyForRequest(build, chosen) };
  }
  const chosen = build.takesAnyAncestor ? candidates.at(0) : chooseForBranch(build, candidates);
  if (!chosen) return undefined;
  const isNearest = chosen.distance === candidates[0].distance;
  const kind = isNearest ? "a build" : `a build of ${chosen.branch ?? "no request"}`;
  const why = `the nearest ancestor that has ${kind} (${plural(chosen.distance + 1, "commit")} back)`;
  return { id: chosen.id, why };
}

/** By build id, for those that have such a baseline. It takes one query. */
export async function chooseAmongAncestors(
  database: Pick<Database, "pool">,
  project: Project,
  builds: readonly Build[],
): Promise<Map<string, Choice>> {
  const buildsOf = await buildsOfCommits(database, project, unique(builds.flatMap((build) => build.ancestors)));
  const choices = new Map<string, Choice>();
  for (const build of builds) {
    const choice = choose(build, project, candidatesFor(build, buildsOf));
    if (choice) choices.set(build.id, choice);
  }
  return choices;
}
