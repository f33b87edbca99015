import type { Environment } from "../../node/environment";
import { unique } from "../../util/collections";
import { ancestryOfBranch, ancestryOfRequest, baseOfTrialMerge, MOST_ANCESTORS, requestMergedBy } from "./ancestry";
import { currentBranch, resolveCommit } from "./git";
import { readRun, type Request, type Run } from "./systems";

/** What the user can say of a build. Each overrides the CI system. */
export interface CiFlags {
  commit?: string;
  branch?: string;
  baseBranch?: string;
  release?: string;
  pullRequest?: number;
  ciUrl?: string;
}

/** Where a build comes from. */
export interface CiContext extends CiFlags {
  /** Nearest first. */
  ancestors: string[];
  forkPoint?: string;
  /** The request that this commit merged. */
  mergedRequest?: number;
}

/** A new branch has all zeros for the commit before it. */
const COMMIT_HASH = /^(?!0+$)[0-9a-f]{7,64}$/;

const isSameCommit = (a: string | undefined, b: string | undefined): boolean =>
  a !== undefined && b !== undefined && (a.startsWith(b) || b.startsWith(a));

/** What the system says of a request's base holds only while no flag names another request, base or commit. */
function requestOf(run: Run, flags: CiFlags, built: string | undefined, isRunsCommit: boolean): Request | undefined {
  const number = flags.pullRequest || run.request?.number;
  if (!number) return undefined;
  const detected = run.request && run.request.number !== number ? null : (run.request ?? { number });
  const isOtherBase = flags.baseBranch && detected?.baseBranch && flags.baseBranch !== detected.baseBranch;
  if (!detected || isOtherBase) return { number, baseBranch: flags.baseBranch };

  // A trial merge holds all of the base branch that it was made with, so the request left the branch there.
  const merged = built && baseOfTrialMerge(built, run.commit ?? flags.commit);
  return {
    ...detected,
    baseBranch: flags.baseBranch ?? detected.baseBranch,
    forkPoint: merged ?? (isRunsCommit ? detected.forkPoint : undefined),
  };
}

/** From the flags, then the CI system's variables, then git. */
export function readCiContext(env: Environment, flags: CiFlags = {}): CiContext {
  const run = readRun(env);
  const head = resolveCommit("HEAD");
  const named = resolveCommit(flags.commit) ?? flags.commit;
  const commit = named ?? run.commit ?? head;

  // A commit that the user names has its own history, not the checkout's.
  const isRunsCommit =
    !named ||
    isSameCommit(named, run.commit ?? head) ||
    Boolean(head && baseOfTrialMerge(head, named) && flags.pullRequest);
  const built = isRunsCommit ? head : resolveCommit(named);

  const request = requestOf(run, flags, built, isRunsCommit);
  const { ancestors, forkPoint } = request
    ? ancestryOfRequest(built, request)
    : ancestryOfBranch(built, isRunsCommit ? run.commitBeforePush : undefined);
  const isAncestor = (sha: string | undefined): sha is string => COMMIT_HASH.test(sha ?? "") && sha !== commit;
  return {
    commit: flags.commit ?? commit,
    branch: flags.branch ?? run.branch ?? (run.tag ? undefined : currentBranch()),
    baseBranch: request?.baseBranch,
    release: flags.release ?? run.tag,
    pullRequest: request?.number,
    ciUrl: flags.ciUrl ?? run.url,
    ancestors: unique(ancestors.filter(isAncestor)).slice(0, MOST_ANCESTORS),
    forkPoint: isAncestor(forkPoint) ? forkPoint : undefined,
    mergedRequest: built && !request ? requestMergedBy(built) : undefined,
  };
}
