// The commits among which the server looks for a build's baseline.
import { commitsFrom, mergeBase, readCommit, resolveCommit } from "./git";
import type { Request } from "./systems";

export interface Ancestry {
  /** Nearest first. */
  ancestors: (string | undefined)[];
  /** Where a request left its base branch. */
  forkPoint?: string;
}

export const MOST_ANCESTORS = 100;

/** A commit and its first parents. `isCut` says that the clone ends before the history does. */
function firstParentsFrom(commit: string): { commits: string[]; isCut: boolean } {
  const commits = commitsFrom(commit, MOST_ANCESTORS + 1, "--first-parent");
  if (!commits.length) return { commits: [commit], isCut: true };
  const [beyondClone] = commits.length > MOST_ANCESTORS ? [] : readCommit(commits[commits.length - 1]).parents;
  return beyondClone ? { commits: [...commits, beyondClone], isCut: true } : { commits, isCut: false };
}

/** Along first parents, which leaves out the commits of merged branches. */
export function ancestryOfBranch(built: string | undefined, commitBeforePush: string | undefined): Ancestry {
  if (!built) return { ancestors: [commitBeforePush] };
  const { commits, isCut } = firstParentsFrom(built);
  return { ancestors: [...commits.slice(1), isCut ? commitBeforePush : undefined] };
}

/** If `built` is a trial merge of a request and its base branch, the base's side. Systems merge in either direction. */
export function baseOfTrialMerge(built: string, requestCommit: string | undefined): string | undefined {
  const { parents } = readCommit(built);
  const others = parents.filter((parent) => !requestCommit || !parent.startsWith(requestCommit));
  return parents.length === 2 && others.length === 1 ? others[0] : undefined;
}

/** A request's history from where it left its base branch, as far as the CI system and the clone can tell. */
export function ancestryOfRequest(built: string | undefined, request: Request): Ancestry {
  const from = (forkPoint: string, before: string[] = []): Ancestry => ({
    forkPoint,
    ancestors: [...before, ...firstParentsFrom(forkPoint).commits],
  });
  if (request.forkPoint) return from(request.forkPoint);
  if (!built) return { ancestors: [request.baseCommit] };

  const resolveAll = (names: (string | undefined)[]): string[] => names.flatMap((name) => resolveCommit(name) ?? []);
  const exact = mergeBase(built, resolveAll([request.baseCommit]));
  if (exact) return from(exact);

  // A clone that an agent keeps between jobs has an old copy of the branch. So the commits since are sent too, and the
  // server knows by their builds which of them are the base branch's.
  const { baseBranch } = request;
  const copies = baseBranch ? resolveAll([`refs/remotes/origin/${baseBranch}`, `refs/heads/${baseBranch}`]) : [];
  const atLatest = mergeBase(built, copies);
  if (atLatest && atLatest !== built)
    return from(atLatest, commitsFrom(built, MOST_ANCESTORS / 2, `^${atLatest}`).slice(1));
  return { ancestors: [...commitsFrom(built, MOST_ANCESTORS).slice(1), request.baseCommit] };
}

/** How GitHub, GitLab, Bitbucket and Azure Repos name a request in the message of its merge or squash commit. */
const MERGE_MESSAGES = [
  /^Merge pull request #(\d+) /,
  /^[^\n]*\((?:pull request )?#(\d+)\)(?:\n|$)/,
  /\nSee merge request \S*!(\d+)/,
  /^Merged PR (\d+):/,
];

export function requestMergedBy(commit: string): number | undefined {
  const { message } = readCommit(commit);
  const number = Number(MERGE_MESSAGES.map((pattern) => pattern.exec(message)?.[1]).find(Boolean));
  return number > 0 && number < 2 ** 31 ? number : undefined;
}
