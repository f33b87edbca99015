import { spawnSync } from "node:child_process";
import fs from "node:fs";
import type { Environment } from "../../node/environment";
import { unique } from "../../util/collections";

/** Where a build comes from. */
export interface CiContext {
  commit?: string;
  branch?: string;
  release?: string;
  pullRequest?: number;
  ciUrl?: string;
  /** Nearest first. */
  ancestors: string[];
}

interface GitHubEvent {
  before?: string;
  pull_request?: { number: number; head: { sha: string }; base: { sha: string } };
}

const MOST_ANCESTORS = 100;

function git(...args: string[]): string | undefined {
  const { status, stdout } = spawnSync("git", args, { encoding: "utf8" });
  return status === 0 ? stdout.trim() || undefined : undefined;
}

function readEvent(path: string | undefined): GitHubEvent {
  try {
    return JSON.parse(fs.readFileSync(path ?? "", "utf8")) as GitHubEvent;
  } catch {
    return {};
  }
}

/** `likelyAncestors` is what the CI system knows and a shallow clone may not. */
type SystemContext = Omit<CiContext, "ancestors"> & { likelyAncestors: (string | undefined)[] };

function fromGitHub(env: Environment): SystemContext {
  const { pull_request: request, before } = readEvent(env.GITHUB_EVENT_PATH);
  const isTag = env.GITHUB_REF_TYPE === "tag";
  // A pull request is built as a merge into its base, so the base's history is the one to compare with.
  const isMerge = request && git("rev-parse", "HEAD") !== request.head.sha;
  return {
    commit: request?.head.sha ?? env.GITHUB_SHA,
    branch: env.GITHUB_HEAD_REF || (isTag ? undefined : env.GITHUB_REF_NAME),
    release: isTag ? env.GITHUB_REF_NAME : undefined,
    pullRequest: request?.number ?? (Number(/^refs\/pull\/(\d+)\//.exec(env.GITHUB_REF ?? "")?.[1]) || undefined),
    ciUrl: env.GITHUB_RUN_ID && `${env.GITHUB_SERVER_URL}/${env.GITHUB_REPOSITORY}/actions/runs/${env.GITHUB_RUN_ID}`,
    likelyAncestors: isMerge
      ? [...history("HEAD", "--first-parent"), request.base.sha]
      : [...history(), request?.base.sha ?? before],
  };
}

function fromGitLab(env: Environment): SystemContext {
  const base = env.CI_MERGE_REQUEST_TARGET_BRANCH_SHA || env.CI_MERGE_REQUEST_DIFF_BASE_SHA;
  return {
    commit: env.CI_MERGE_REQUEST_SOURCE_BRANCH_SHA || env.CI_COMMIT_SHA,
    branch: env.CI_MERGE_REQUEST_SOURCE_BRANCH_NAME || env.CI_COMMIT_BRANCH,
    release: env.CI_COMMIT_TAG,
    pullRequest: Number(env.CI_MERGE_REQUEST_IID) || undefined,
    ciUrl: env.CI_JOB_URL ?? env.CI_PIPELINE_URL,
    likelyAncestors: base ? [base, ...history(base)] : [...history(), env.CI_COMMIT_BEFORE_SHA],
  };
}

/** The commits before one, nearest first. */
function history(commit: string = "HEAD", ...options: string[]): string[] {
  return (
    git("rev-list", `--max-count=${MOST_ANCESTORS}`, "--skip=1", ...options, "--end-of-options", commit)?.split("\n") ??
    []
  );
}

/** From GitHub Actions, GitLab CI or git. A commit that the user names has its own history, not the checkout's. */
export function readCiContext(env: Environment, givenCommit?: string): CiContext {
  const { likelyAncestors, ...context }: SystemContext = env.GITHUB_ACTIONS
    ? fromGitHub(env)
    : env.GITLAB_CI
      ? fromGitLab(env)
      : { commit: git("rev-parse", "HEAD"), branch: git("branch", "--show-current"), likelyAncestors: history() };
  const isOther = givenCommit !== undefined && !context.commit?.startsWith(givenCommit);
  const ancestors = isOther ? history(givenCommit) : likelyAncestors.filter((sha) => sha !== context.commit);
  // A new branch has all zeros for the commit before it.
  return {
    ...context,
    ancestors: unique(ancestors.filter((sha): sha is string => /^(?!0+$)[0-9a-f]{7,64}$/.test(sha ?? ""))).slice(
      0,
      MOST_ANCESTORS,
    ),
  };
}
