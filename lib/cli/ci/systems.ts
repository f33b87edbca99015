// What each CI system says of a run, in the variables that it documents.
import fs from "node:fs";
import type { Environment } from "../../node/environment";

/** A pull or merge request. */
export interface Request {
  number: number;
  baseBranch?: string;
  /** The base branch's newest commit. */
  baseCommit?: string;
  /** Where the checkout left the base branch, if the system works that out. */
  forkPoint?: string;
}

export interface Run {
  /** For a request, its own newest commit, even where a trial merge is checked out. */
  commit?: string;
  branch?: string;
  tag?: string;
  url?: string;
  request?: Request;
  /** The branch's newest commit before this push, which a shallow clone may lack. */
  commitBeforePush?: string;
}

interface GitHubEvent {
  before?: string;
  forced?: boolean;
  pull_request?: { number: number; head: { sha: string; ref?: string }; base: { sha: string; ref?: string } };
}

const GITHUB_REQUEST_REF = /^refs\/pull\/(\d+)\//;
/** As in https://github.com/acme/shop/pull/7. */
const NUMBER_AT_END = /\/(\d+)\/?$/;
/** Jenkins' Git plugin names a branch with its remote. */
const REMOTE_PREFIX = /^(refs\/heads\/|refs\/remotes\/[^/]+\/|(remotes\/)?origin\/)/;

function requestOf(number: string | number | undefined, more: Omit<Request, "number"> = {}): Request | undefined {
  return Number.isInteger(Number(number)) && Number(number) > 0 ? { number: Number(number), ...more } : undefined;
}

const after = (prefix: string, ref: string | undefined): string | undefined =>
  ref?.startsWith(prefix) ? ref.slice(prefix.length) : undefined;

function readEvent(path: string | undefined): GitHubEvent {
  try {
    return JSON.parse(fs.readFileSync(path ?? "", "utf8")) as GitHubEvent;
  } catch {
    return {};
  }
}

function gitHub(env: Environment): Run {
  const { pull_request: request, before, forced } = readEvent(env.GITHUB_EVENT_PATH);
  const tag = env.GITHUB_REF_TYPE === "tag" ? env.GITHUB_REF_NAME : undefined;
  return {
    commit: request?.head.sha ?? env.GITHUB_SHA,
    branch: tag ? undefined : (env.GITHUB_HEAD_REF ?? request?.head.ref ?? env.GITHUB_REF_NAME),
    tag,
    url: env.GITHUB_RUN_ID && `${env.GITHUB_SERVER_URL}/${env.GITHUB_REPOSITORY}/actions/runs/${env.GITHUB_RUN_ID}`,
    request: requestOf(request?.number ?? GITHUB_REQUEST_REF.exec(env.GITHUB_REF ?? "")?.[1], {
      baseBranch: env.GITHUB_BASE_REF ?? request?.base.ref,
      baseCommit: request?.base.sha,
    }),
    commitBeforePush: forced ? undefined : before,
  };
}

function gitLab(env: Environment): Run {
  return {
    // The two variables for a branch's commit are set only where the pipeline builds a trial merge.
    commit: env.CI_MERGE_REQUEST_SOURCE_BRANCH_SHA ?? env.CI_COMMIT_SHA,
    branch: env.CI_MERGE_REQUEST_SOURCE_BRANCH_NAME ?? env.CI_COMMIT_BRANCH,
    tag: env.CI_COMMIT_TAG,
    url: env.CI_JOB_URL ?? env.CI_PIPELINE_URL,
    request: requestOf(env.CI_MERGE_REQUEST_IID, {
      baseBranch: env.CI_MERGE_REQUEST_TARGET_BRANCH_NAME,
      baseCommit: env.CI_MERGE_REQUEST_TARGET_BRANCH_SHA,
      forkPoint: env.CI_MERGE_REQUEST_TARGET_BRANCH_SHA ?? env.CI_MERGE_REQUEST_DIFF_BASE_SHA,
    }),
    commitBeforePush: env.CI_COMMIT_BEFORE_SHA,
  };
}

/** It has no variable for a request's base branch. */
function circleCi(env: Environment): Run {
  return {
    commit: env.CIRCLE_SHA1,
    branch: env.CIRCLE_BRANCH,
    tag: env.CIRCLE_TAG,
    url: env.CIRCLE_BUILD_URL,
    // CIRCLE_PR_NUMBER is set only for forks.
    request: requestOf(env.CIRCLE_PR_NUMBER ?? NUMBER_AT_END.exec(env.CIRCLE_PULL_REQUEST ?? "")?.[1]),
  };
}

function jenkins(env: Environment): Run {
  const fromGitPlugin = env.GIT_LOCAL_BRANCH ?? env.GIT_BRANCH?.replace(REMOTE_PREFIX, "");
  const tag = env.TAG_NAME ?? after("refs/tags/", env.GIT_BRANCH);
  return {
    commit: env.GIT_COMMIT,
    // BRANCH_NAME is "PR-7" for a request, and the tag's name for a tag.
    branch: tag ? undefined : (env.CHANGE_BRANCH ?? env.BRANCH_NAME ?? fromGitPlugin),
    tag,
    url: env.BUILD_URL,
    request: requestOf(env.CHANGE_ID, { baseBranch: env.CHANGE_TARGET }),
  };
}

function buildkite(env: Environment): Run {
  return {
    // A build that is started by hand can have HEAD here.
    commit: env.BUILDKITE_COMMIT === "HEAD" ? undefined : env.BUILDKITE_COMMIT,
    branch: env.BUILDKITE_BRANCH === env.BUILDKITE_TAG ? undefined : env.BUILDKITE_BRANCH,
    tag: env.BUILDKITE_TAG,
    url: env.BUILDKITE_BUILD_URL,
    // The number is "false" outside a request.
    request: requestOf(env.BUILDKITE_PULL_REQUEST, { baseBranch: env.BUILDKITE_PULL_REQUEST_BASE_BRANCH }),
  };
}

function bitbucket(env: Environment): Run {
  const repository = env.BITBUCKET_REPO_FULL_NAME;
  return {
    commit: env.BITBUCKET_COMMIT,
    branch: env.BITBUCKET_BRANCH,
    tag: env.BITBUCKET_TAG,
    url: repository && `https://bitbucket.org/${repository}/pipelines/results/${env.BITBUCKET_BUILD_NUMBER}`,
    request: requestOf(env.BITBUCKET_PR_ID, {
      baseBranch: env.BITBUCKET_PR_DESTINATION_BRANCH,
      baseCommit: env.BITBUCKET_PR_DESTINATION_COMMIT,
    }),
  };
}

function azurePipelines(env: Environment): Run {
  // A request's branches are whole refs for Azure Repos, and plain names for GitHub.
  const nameOf = (ref: string | undefined): string | undefined => after("refs/heads/", ref) ?? ref;
  const organisation = env.SYSTEM_COLLECTIONURI ?? env.SYSTEM_TEAMFOUNDATIONCOLLECTIONURI;
  const project = encodeURIComponent(env.SYSTEM_TEAMPROJECT ?? "");
  return {
    commit: env.SYSTEM_PULLREQUEST_SOURCECOMMITID ?? env.BUILD_SOURCEVERSION,
    // BUILD_SOURCEBRANCHNAME has only the part after the last slash.
    branch: nameOf(env.SYSTEM_PULLREQUEST_SOURCEBRANCH) ?? after("refs/heads/", env.BUILD_SOURCEBRANCH),
    tag: after("refs/tags/", env.BUILD_SOURCEBRANCH),
    url: organisation && `${organisation}${project}/_build/results?buildId=${env.BUILD_BUILDID}`,
    // For GitHub the id is an internal one, and the number is given beside it.
    request: requestOf(env.SYSTEM_PULLREQUEST_PULLREQUESTNUMBER ?? env.SYSTEM_PULLREQUEST_PULLREQUESTID, {
      baseBranch: nameOf(env.SYSTEM_PULLREQUEST_TARGETBRANCH),
    }),
  };
}

/** Each with a variable that it always sets. */
const SYSTEMS: [sign: string, read: (env: Environment) => Run][] = [
  ["GITHUB_ACTIONS", gitHub],
  ["GITLAB_CI", gitLab],
  ["CIRCLECI", circleCi],
  ["BUILDKITE", buildkite],
  ["BITBUCKET_BUILD_NUMBER", bitbucket],
  ["TF_BUILD", azurePipelines],
  ["JENKINS_URL", jenkins],
  // JENKINS_URL is missing until an administrator has saved the address.
  ["JENKINS_HOME", jenkins],
];

/** Empty outside a known system. */
export function readRun(environment: Environment): Run {
  // Several systems set a variable that does not apply to an empty string.
  const env = Object.fromEntries(Object.entries(environment).filter(([, value]) => value));
  const [, read] = SYSTEMS.find(([sign]) => env[sign]) ?? [];
  return read?.(env) ?? {};
}
