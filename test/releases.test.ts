import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { brotliCompressSync } from "node:zlib";
import { afterAll, beforeAll, expect, onTestFinished, test, vi } from "vitest";
import { commentOnRequest } from "@/lib/cli/ci/comment";
import { scratchFolder } from "@/scripts/sample-apps";
import { writeFiles } from "./support/bundlers";
import { bytesOf, chunk, codeOf, filesOf } from "./support/fixtures";
import { startForge } from "./support/forge";
import { ADMIN_TOKEN, cli, cliJson, type Server, startServer, until } from "./support/server";

let server: Server;
beforeAll(async () => void (server = await startServer()));
afterAll(() => server.dispose());

const appOf = (bytes: number, version = "1.0.0") =>
  chunk(
    "app.js",
    ["src/main.js", "x();", 'import "x";'],
    [`node_modules/.pnpm/x@${version}/node_modules/x/i.js`, codeOf(bytes)],
  );
const onDisk = (bytes: number) =>
  writeFiles(
    scratchFolder("release"),
    Object.fromEntries(Object.entries(appOf(bytes)).map(([path, content]) => [path, bytesOf(content)])),
  );
const project = async (slug: string) => (await server.call("POST /projects", { body: { slug } })).slug;
const uploadArgs = (slug: string, bytes: number, ...more: string[]) => [
  "upload",
  onDisk(bytes),
  "--url",
  server.url,
  "--project",
  slug,
  ...more,
];
const env = { CHUNKSCOPE_TOKEN: ADMIN_TOKEN };

test("the baseline is the nearest ancestor with the same label, else the newest on the default branch", async () => {
  const slug = await project("ancestry");
  const cwd = scratchFolder("git");
  const git = (...args: string[]) =>
    execFileSync(
      "git",
      ["-c", "user.name=Test", "-c", "user.email=test@example.test", "-c", "commit.gpgsign=false", ...args],
      { cwd, encoding: "utf8" },
    ).trim();
  const commit = (message: string) => git("commit", "--allow-empty", "-qm", message);
  const upload = (bytes: number, ...more: string[]) => cliJson(uploadArgs(slug, bytes, ...more), { cwd, env });
  const baselineOf = async (id: string) => (await server.call("GET /builds/{id}/summary", { id })).baseline;

  git("init", "-qb", "main");
  commit("fork point");
  const forkPoint = await upload(100);
  expect(forkPoint).toMatchObject({ commit: git("rev-parse", "HEAD"), branch: "main" });
  git("branch", "feature");
  commit("later on main");
  const later = await upload(200);
  git("checkout", "-q", "feature");
  commit("built only for ios");
  const ios = await upload(250, "--label", "ios");
  commit("tip");
  const tip = await upload(300);

  expect(await baselineOf(tip.id)).toMatchObject({
    build: { id: forkPoint.id },
    reason: expect.stringContaining("nearest ancestor that has a build (2 commits back)"),
  });
  expect((await server.call("GET /builds/{id}/diff", { id: tip.id })).totals.bytes.delta).toBe(200);
  expect(
    (await server.call("GET /builds/{id}/diff", { id: tip.id, query: { base: later.id } })).totals.bytes.delta,
  ).toBe(100);
  expect(await baselineOf(ios.id)).toBeNull();
  expect(await baselineOf((await server.upload(slug, filesOf(appOf(400)), { branch: "other" })).id)).toMatchObject({
    build: { id: later.id },
    reason: expect.stringContaining("newest build on main"),
  });
  expect((await server.call("GET /builds/{id}/why", { id: tip.id, query: { target: "x" } })).importers).toMatchObject([
    { path: "src/main.js" },
  ]);
});

test.each(["github", "gitlab"] as const)(
  "%s: upload reads the run, fails on the project's budget, and keeps one comment",
  async (host) => {
    const forge = await startForge(host);
    onTestFinished(forge.close);
    const slug = await project(host);
    await server.upload(slug, filesOf(appOf(100)), { branch: "main" });
    await server.call("PATCH /projects/{slug}", {
      slug,
      body: { policy: { budgets: [{ type: "total", metric: "bytes", maxGrowth: "1 kB" }] } },
    });
    const summaryFile = `${scratchFolder("summary")}/summary.md`;
    const upload = (bytes: number, more = {}) =>
      cli(uploadArgs(slug, bytes, "--comment"), {
        env: { ...env, ...forge.env, GITHUB_STEP_SUMMARY: summaryFile, ...more },
      });

    expect(await upload(5100)).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/grew by 5\.00 kB, more than the 1 kB allowed\. x .* imported by src\/main\.js/),
    });
    expect(forge.comments[130].body).toContain("Failed checks");
    expect(fs.readFileSync(summaryFile, "utf8")).toContain(`${server.url}/compare?base=`);
    forge.faults.limitedOnce = true;
    expect((await upload(200)).status).toBe(0);
    expect([forge.comments.length, forge.comments[130].body.includes("Failed checks")]).toEqual([131, false]);
    expect(await upload(200, { GITHUB_TOKEN: "read-only", GITLAB_TOKEN: "read-only" })).toMatchObject({
      status: 0,
      stderr: expect.stringMatching(/No comment was posted.*not accessible/),
    });
    expect(
      (await server.call("GET /projects/{slug}/builds", { slug, query: { branch: "feature" } })).items,
    ).toMatchObject(
      [0, 1].map(() => ({ commit: "f".repeat(40), pullRequest: 7, ciUrl: expect.stringMatching(/example\/.*\/9$/) })),
    );
  },
);

test("a comment over the host's limit is cut, not lost", async () => {
  const forge = await startForge("github");
  onTestFinished(() => (forge.close(), void vi.unstubAllEnvs()));
  for (const [name, value] of Object.entries({ ...forge.env, GITHUB_EVENT_PATH: "" })) vi.stubEnv(name, value);
  await commentOnRequest(7, "shop", "a line\n".repeat(20_000));
  expect(forge.comments[130].body).toMatch(/a line\n\n\(cut short\)$/);
});

test("history, package search, the badge and Brotli sizes", async () => {
  const slug = await project("history");
  const builds = [];
  for (const [index, version] of ["7.0.0", "7.0.0", "8.0.0"].entries())
    builds.push(await server.upload(slug, filesOf(appOf(1000 + index, version)), { branch: "main" }));
  await server.upload(slug, filesOf(appOf(50, "8.0.0")), { branch: "side" });
  expect(await server.call("GET /projects/{slug}/history", { slug })).toMatchObject({
    branch: "main",
    branches: ["main", "side"],
    builds: builds.map(({ id }) => ({ id })),
  });
  expect((await server.call("GET /packages", { query: { name: "x", project: slug } })).items).toMatchObject([
    { version: "8.0.0", builds: 2, first: { id: builds[2].id }, isCurrent: true },
    { version: "7.0.0", builds: 2, first: { id: builds[0].id }, last: { id: builds[1].id }, isCurrent: false },
  ]);
  expect(
    (await server.call("GET /projects/{slug}/builds", { slug, query: { package: "x", version: "7.0.0" } })).items,
  ).toHaveLength(2);

  const badge = () => fetch(`${server.url}/api/v1/projects/${slug}/badge.svg`);
  expect((await badge()).status).toBe(404);
  await server.call("PATCH /projects/{slug}", { slug, body: { hasBadge: true } });
  expect(await (await badge()).text()).toContain(`${builds[2].totals?.gzip} B gzip`);

  const expected = brotliCompressSync(bytesOf(appOf(1000)["app.js"])).length;
  const { id } = builds[0];
  expect(
    await until("Brotli sizes", async () => (await server.call("GET /builds/{id}/files", { id })).items[0].brotli),
  ).toBe(expected);
  expect((await cliJson(["analyze", onDisk(1000), "--brotli"])).files[0].brotli).toBe(expected);
});
