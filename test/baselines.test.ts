import fs from "node:fs";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { scratchFolder } from "@/scripts/sample-apps";
import { writeFiles } from "./support/bundlers";
import { codeOf, filesOf } from "./support/fixtures";
import { startForge } from "./support/forge";
import { repository } from "./support/repository";
import { ADMIN_TOKEN, cli, type Server, startServer, until } from "./support/server";

let server: Server;
beforeAll(async () => void (server = await startServer({ env: { CHUNKSCOPE_HOUSEKEEPING_SECONDS: "1" } })));
afterAll(() => server.dispose());

let count = 0;
const app = () => ({ "app.js": codeOf(100 + count++) });
const newProject = async () => (await server.call("POST /projects", { body: { slug: `p${count++}` } })).slug;
const store = (slug: string, query: Record<string, string>) => server.upload(slug, filesOf(app()), query);

/** The summary's. Every case here also holds the project's list to it. */
async function baselineOf({ id, project: slug }: { id: string; project: string }) {
  const { baseline } = await server.call("GET /builds/{id}/summary", { id });
  const { items } = await server.call("GET /projects/{slug}/builds", { slug, query: { baseline: "true" } });
  expect(items.find((build) => build.id === id)).toMatchObject({ baseline });
  return baseline;
}

async function upload(slug: string, cwd: string, env: Record<string, string>, ...flags: string[]) {
  const args = ["upload", writeFiles(scratchFolder("dist"), app()), "--url", server.url, "--project", slug, "--json"];
  const { status, stdout, stderr } = await cli([...args, ...flags], {
    cwd,
    env: { CHUNKSCOPE_TOKEN: ADMIN_TOKEN, ...env },
  });
  expect(status, stderr).toBe(0);
  const build = JSON.parse(stdout);
  return { build, stderr, baseline: (await baselineOf(build))?.build.commit };
}

function gitHubRequest(head: string, base: string) {
  const event = `${scratchFolder("event")}/event.json`;
  fs.writeFileSync(event, JSON.stringify({ pull_request: { number: 7, head: { sha: head }, base: { sha: base } } }));
  return { GITHUB_ACTIONS: "true", GITHUB_EVENT_PATH: event, GITHUB_HEAD_REF: "feature", GITHUB_BASE_REF: "main" };
}

describe("a request is compared with where it left its base branch", () => {
  // main: root, fork, tip. feature: from fork, first and second. Every commit has a build.
  const origin = repository();
  const [root, fork] = [origin.commit(), origin.commit()];
  origin.git("checkout", "-qb", "feature");
  const [first, second] = [origin.commit(), origin.commit()];
  origin.git("checkout", "-q", "main");
  const tip = origin.commit();
  origin.git("checkout", "-qb", "into-main");
  origin.merge("feature");
  origin.git("checkout", "-qb", "into-feature", "feature");
  const caughtUp = origin.merge("main");
  origin.git("branch", "stale", root);

  let slug: string;
  beforeAll(async () => {
    slug = await newProject();
    for (const commit of [root, fork, tip]) await store(slug, { commit, branch: "main" });
    await store(slug, { commit: first, branch: "feature", pullRequest: "7" });
    await store(slug, { commit: first, branch: "feature" });
  });
  const clone = (branch: string, ...flags: string[]) => repository([`file://${origin.cwd}`, "-b", branch, ...flags]);
  const buildkite = {
    BUILDKITE: "true",
    BUILDKITE_BRANCH: "feature",
    BUILDKITE_PULL_REQUEST: "7",
    BUILDKITE_PULL_REQUEST_BASE_BRANCH: "main",
  };
  const bitbucket = { BITBUCKET_BUILD_NUMBER: "1", BITBUCKET_COMMIT: second, BITBUCKET_PR_ID: "7" };

  test.each<[string, string[], Record<string, string>, string]>([
    ["its own commit", ["feature"], gitHubRequest(second, tip), fork],
    ["a clone without the base branch", ["feature", "--depth=50"], gitHubRequest(second, tip), fork],
    [
      "a trial merge newer than the event, one commit deep",
      ["into-main", "--depth=1"],
      gitHubRequest(second, fork),
      tip,
    ],
    ["a trial merge into the request", ["into-feature", "--depth=1"], bitbucket, tip],
    [
      "a request that merged its base in",
      ["into-feature", "--single-branch"],
      gitHubRequest(caughtUp, root.replace(/./, "x")),
      tip,
    ],
    [
      "a system that names no base",
      ["feature"],
      { CIRCLECI: "true", CIRCLE_BRANCH: "feature", CIRCLE_PR_NUMBER: "7" },
      fork,
    ],
  ])("%s", async (_, [branch, ...flags], env, expected) => {
    expect((await upload(slug, clone(branch, ...flags).cwd, env)).baseline).toBe(expected);
  });

  test("an agent's old copy of the base branch", async () => {
    const { cwd, git } = clone("feature");
    git("update-ref", "refs/remotes/origin/main", root);
    expect((await upload(slug, cwd, buildkite)).baseline).toBe(fork);
  });

  test("flags override the system's variables, in the comment too", async () => {
    const forge = await startForge("github");
    onTestFinished(forge.close);
    const env = { ...forge.env, GITHUB_REF: "refs/pull/99/merge", GITHUB_BASE_REF: "stale" };
    const flags = ["--pull-request=7", "--base-branch=main", "--branch=feature", `--commit=${second}`, "--comment"];
    expect(await upload(slug, clone("main").cwd, env, ...flags)).toMatchObject({
      baseline: fork,
      build: { pullRequest: 7, commit: second },
    });
    expect(forge.comments[130].body).toContain(` at ${second.slice(0, 7)}\n`);
  });
});

test.each(["--no-ff", "--ff-only"])("after git merge %s, a branch is compared with its own last build", async (how) => {
  const [slug, { cwd, git, commit }] = [await newProject(), repository()];
  const before = commit();
  await store(slug, { commit: before, branch: "main" });
  git("checkout", "-qb", "feature");
  await store(slug, { commit: commit(), branch: "feature" });
  await store(slug, { commit: commit(), branch: "feature", pullRequest: "1" });
  git("checkout", "-q", "main");
  git("merge", "-q", how, "--no-edit", "feature");
  expect((await upload(slug, cwd, {})).baseline).toBe(before);
});

test("with no branch to be found, upload says so", async () => {
  const [slug, { cwd, git, commit }] = [await newProject(), repository()];
  git("checkout", "-q", commit());
  expect((await upload(slug, cwd, {})).stderr).toMatch(/No branch was found.*--branch/);
});

test("with a wrong token, upload names the variable", async () => {
  const args = ["upload", writeFiles(scratchFolder("dist"), app()), "--url", server.url, "--project", "any"];
  expect(await cli(args, { env: { CHUNKSCOPE_TOKEN: "wrong" } })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("CHUNKSCOPE_TOKEN is not a valid token"),
  });
});

const [A, B, C] = ["a", "b", "c"].map((digit) => digit.repeat(40));

test("a request has no baseline of its own, nor of a fork's main", async () => {
  const slug = await newProject();
  await store(slug, { commit: A, branch: "main", pullRequest: "1" });
  expect(await baselineOf(await store(slug, { commit: B, branch: "main", pullRequest: "1", ancestors: A }))).toBeNull();
  expect(await baselineOf(await store(slug, { commit: C, branch: "main" }))).toBeNull();
});

test("a repeated upload takes the newest request and ancestors, and keeps its place in its branch", async () => {
  const slug = await newProject();
  const [mainFiles, files] = [filesOf(app()), filesOf(app())];
  await server.upload(slug, mainFiles, { commit: A, branch: "main" });
  await store(slug, { commit: B, branch: "lower", pullRequest: "1", ancestors: A });
  const send = (query: Record<string, string>) => server.upload(slug, files, { commit: C, branch: "upper", ...query });
  const stacked = await send({ pullRequest: "2", baseBranch: "lower", ancestors: `${B},${A}` });
  expect((await baselineOf(stacked))?.build.commit).toBe(B);
  expect(await send({ pullRequest: "3", ancestors: A })).toMatchObject({ id: stacked.id, pullRequest: 3 });
  expect((await baselineOf(stacked))?.build.commit).toBe(A);

  const later = await store(slug, { branch: "main" });
  const again = await server.upload(slug, mainFiles, { commit: A, branch: "main" });
  expect(await baselineOf(again)).toBeNull();
  expect((await baselineOf(later))?.build.id).toBe(again.id);
});

test("retention counts from the newest upload", async () => {
  const [slug, files] = [await newProject(), filesOf(app())];
  const { id } = await server.upload(slug, files, { branch: "a" });
  await store(slug, { branch: "b" });
  await server.upload(slug, files, { branch: "a" });
  await server.call("PATCH /projects/{slug}", { slug, body: { keepCount: 1 } });
  const list = async () => (await server.call("GET /projects/{slug}/builds", { slug })).items;
  await until("retention", async () => (await list()).length < 2);
  expect(await list()).toMatchObject([{ id }]);
});
