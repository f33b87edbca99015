import { expect, test } from "vitest";
import { readRun } from "./systems";

const commit = "a".repeat(40);
const other = "b".repeat(40);
const azure = {
  TF_BUILD: "True",
  SYSTEM_COLLECTIONURI: "https://azure.example/acme/",
  SYSTEM_TEAMPROJECT: "Web shop",
  BUILD_BUILDID: "3",
  BUILD_SOURCEVERSION: commit,
};
const azureUrl = "https://azure.example/acme/Web%20shop/_build/results?buildId=3";
const jenkins = { JENKINS_URL: "https://jenkins.example/", GIT_COMMIT: commit };
const buildkite = { BUILDKITE: "true", BUILDKITE_COMMIT: commit, BUILDKITE_PULL_REQUEST: "false", BUILDKITE_TAG: "" };

test.each<[string, Record<string, string>, object]>([
  ["no system", { CI: "true", BRANCH_NAME: "x" }, {}],
  [
    "GitHub, a push",
    { GITHUB_ACTIONS: "true", GITHUB_SHA: commit, GITHUB_HEAD_REF: "", GITHUB_REF_NAME: "fix/a" },
    { commit, branch: "fix/a" },
  ],
  [
    "GitLab, merged results",
    {
      GITLAB_CI: "true",
      CI_COMMIT_SHA: "c".repeat(40),
      CI_MERGE_REQUEST_IID: "7",
      CI_MERGE_REQUEST_SOURCE_BRANCH_SHA: commit,
      CI_MERGE_REQUEST_TARGET_BRANCH_SHA: other,
      CI_MERGE_REQUEST_DIFF_BASE_SHA: "d".repeat(40),
    },
    { commit, request: { number: 7, baseCommit: other, forkPoint: other } },
  ],
  [
    "CircleCI, a request",
    {
      CIRCLECI: "true",
      CIRCLE_SHA1: commit,
      CIRCLE_BRANCH: "fix/a",
      CIRCLE_PULL_REQUEST: "https://github.example/acme/shop2/pull/7",
      CIRCLE_BUILD_URL: "https://circle.example/3",
    },
    { commit, branch: "fix/a", url: "https://circle.example/3", request: { number: 7 } },
  ],
  ["CircleCI, a tag", { CIRCLECI: "true", CIRCLE_BRANCH: "", CIRCLE_TAG: "v1" }, { tag: "v1" }],
  ["Jenkins, a plain job", { ...jenkins, GIT_BRANCH: "origin/fix/a" }, { commit, branch: "fix/a" }],
  [
    "Jenkins, a request",
    { ...jenkins, BRANCH_NAME: "PR-7", CHANGE_ID: "7", CHANGE_BRANCH: "fix/a", CHANGE_TARGET: "next" },
    { commit, branch: "fix/a", request: { number: 7, baseBranch: "next" } },
  ],
  ["Jenkins, a tag", { ...jenkins, BRANCH_NAME: "v1", TAG_NAME: "v1" }, { commit, tag: "v1" }],
  ["Buildkite, by hand", { ...buildkite, BUILDKITE_COMMIT: "HEAD", BUILDKITE_BRANCH: "main" }, { branch: "main" }],
  ["Buildkite, a tag", { ...buildkite, BUILDKITE_BRANCH: "v1", BUILDKITE_TAG: "v1" }, { commit, tag: "v1" }],
  [
    "Buildkite, a request",
    { ...buildkite, BUILDKITE_BRANCH: "a", BUILDKITE_PULL_REQUEST: "7", BUILDKITE_PULL_REQUEST_BASE_BRANCH: "next" },
    { commit, branch: "a", request: { number: 7, baseBranch: "next" } },
  ],
  [
    "Bitbucket, a request",
    {
      BITBUCKET_BUILD_NUMBER: "3",
      BITBUCKET_REPO_FULL_NAME: "acme/shop",
      BITBUCKET_COMMIT: commit,
      BITBUCKET_BRANCH: "a",
      BITBUCKET_PR_ID: "7",
      BITBUCKET_PR_DESTINATION_BRANCH: "next",
    },
    {
      commit,
      branch: "a",
      url: "https://bitbucket.org/acme/shop/pipelines/results/3",
      request: { number: 7, baseBranch: "next" },
    },
  ],
  ["Azure, a push", { ...azure, BUILD_SOURCEBRANCH: "refs/heads/fix/a" }, { commit, branch: "fix/a", url: azureUrl }],
  ["Azure, a tag", { ...azure, BUILD_SOURCEBRANCH: "refs/tags/v1" }, { commit, tag: "v1", url: azureUrl }],
  [
    "Azure, a request on GitHub",
    {
      ...azure,
      BUILD_SOURCEBRANCH: "refs/pull/7/merge",
      SYSTEM_PULLREQUEST_PULLREQUESTID: "2900000000",
      SYSTEM_PULLREQUEST_PULLREQUESTNUMBER: "7",
      SYSTEM_PULLREQUEST_SOURCECOMMITID: other,
      SYSTEM_PULLREQUEST_SOURCEBRANCH: "fix/a",
      SYSTEM_PULLREQUEST_TARGETBRANCH: "refs/heads/next",
    },
    { commit: other, branch: "fix/a", url: azureUrl, request: { number: 7, baseBranch: "next" } },
  ],
])("%s", (_, env, expected) => expect(readRun(env)).toEqual(expected));
