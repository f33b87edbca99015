import { afterAll, beforeAll, expect, test } from "vitest";
import { writeFiles } from "./support/bundlers";
import { codeOf, filesOf } from "./support/fixtures";
import { repository } from "./support/repository";
import { ADMIN_TOKEN, cli, inviteAndSignIn, type Server, startServer } from "./support/server";
import { siteOf, siteOnDisk } from "./support/two-targets";

let server: Server;
beforeAll(async () => void (server = await startServer()));
afterAll(() => server.dispose());

const GROWTH = { type: "total", metric: "bytes", maxGrowth: "1 kB" } as const;
const summaryOf = ({ id }: { id: string }) => server.call("GET /builds/{id}/summary", { id });
const accept = ({ id }: { id: string }, breaches?: string[]) =>
  server.call("POST /builds/{id}/acceptances", { id, body: { reason: "Intended", breaches } });

async function projectWith(slug: string, policy: object) {
  await server.call("POST /projects", { body: { slug } });
  await server.call("PATCH /projects/{slug}", { slug, body: { policy } });
  return slug;
}

test("a breach of the job's own rules is accepted for its request and its merge, until it grows", async () => {
  const slug = await projectWith("job", {});
  const { cwd, git, commit } = repository();
  writeFiles(cwd, { "chunkscope.config.json": JSON.stringify({ budgets: [GROWTH] }) });
  const upload = (browser: number, ...flags: string[]) =>
    cli(["upload", siteOnDisk({ browser }), "--url", server.url, "--project", slug, ...flags], {
      cwd,
      env: { CHUNKSCOPE_TOKEN: ADMIN_TOKEN },
    });
  await server.upload(slug, filesOf(siteOf()), { commit: commit(), branch: "main" });
  git("checkout", "-qb", "feature");
  commit();
  const failed = await upload(6000, "--pull-request=7");
  expect(failed.status).toBe(1);
  const id = /accept it at \S+\/builds\/(\w+)/.exec(failed.stderr)?.[1];

  const headers = await inviteAndSignIn(server, "default", "member", "robin");
  const body = JSON.stringify({ reason: "Charts for @everyone" });
  expect((await server.fetch(`/builds/${id}/acceptances`, { method: "POST", headers, body })).status).toBe(201);
  commit();
  expect(await upload(5900, "--pull-request=7")).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(
      /^### 🔺 [^]*grew by 4\.90 kB.*\*\*Accepted by robin:\*\* Charts for @\u2060everyone/,
    ),
  });
  expect(await upload(6500, "--pull-request=7")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("500 B more than robin accepted"),
  });

  git("checkout", "-q", "main");
  commit("Add charts (#7)");
  expect((await upload(6000)).status).toBe(0);
  commit("Add more charts (#7)");
  expect((await upload(11_000)).status).toBe(1);
});

test("an acceptance holds for one target, request and label, and can be withdrawn", async () => {
  const slug = await projectWith("scope", { budgets: [GROWTH, { ...GROWTH, target: "server" }] });
  const grown = filesOf(siteOf({ browser: 4000, server: 8000 }));
  const send = (query: Record<string, string>) => server.upload(slug, grown, { branch: "feature", ...query });
  const base = await server.upload(slug, filesOf(siteOf()), { branch: "main" });
  await server.upload(slug, filesOf(siteOf()), { branch: "main", label: "beta" });
  await expect(accept(base)).rejects.toThrow("nothing to accept");

  const build = await send({ commit: "one", pullRequest: "1" });
  const [inBrowser, onServer] = (await summaryOf(build)).breaches;
  const acceptance = await accept(build, [onServer.id]);
  await server.call("DELETE /builds/{id}", { id: build.id });
  const next = await send({ commit: "two", pullRequest: "1" });
  expect(await summaryOf(next)).toMatchObject({ breaches: [inBrowser], accepted: [{ ...onServer, acceptance }] });
  expect((await summaryOf(await send({ commit: "one", pullRequest: "2" }))).accepted).toEqual([]);
  expect((await summaryOf(await send({ commit: "two", pullRequest: "1", label: "beta" }))).accepted).toEqual([]);

  await server.call("DELETE /builds/{id}/acceptances/{acceptanceId}", { id: next.id, acceptanceId: acceptance.id });
  expect((await summaryOf(next)).breaches).toEqual([inBrowser, onServer]);
});

test("it follows a file through new hashes, and leaves out what the base branch adds or saves", async () => {
  const slug = await projectWith("moving", { budgets: [{ type: "file", metric: "bytes", max: "2 kB" }, GROWTH] });
  let count = 0;
  const send = (bytes: number, query: Record<string, string>) =>
    server.upload(slug, filesOf({ [`app.${count++}a2b3c4d5.js`]: codeOf(bytes) }), query);
  const failing = async (main: number, request: number) => {
    await send(main, { branch: "main" });
    const build = await send(request, { branch: "feature", pullRequest: "1" });
    return { build, limits: (await summaryOf(build)).breaches.map(({ limit }) => limit) };
  };
  const first = await failing(1000, 5000);
  expect(first.limits).toEqual(["max", "maxGrowth"]);
  await accept(first.build);
  expect((await failing(1800, 5800)).limits).toEqual([]);
  expect((await failing(200, 5000)).limits).toEqual(["maxGrowth"]);
});

test("a token that only reads cannot leave rules on a build", async () => {
  const slug = await projectWith("reader", {});
  const { id } = await server.upload(slug, filesOf(siteOf()));
  const { token } = await server.call("POST /projects/{slug}/tokens", { slug, body: { name: "r", scope: "read" } });
  const init = { method: "POST", headers: { authorization: `Bearer ${token}` }, body: '{"bannedPackages":["ui"]}' };
  expect((await server.fetch(`/builds/${id}/summary?keep=true`, init)).status).toBe(403);
  expect((await (await server.fetch(`/builds/${id}/summary`, init)).json()).breaches).toHaveLength(1);
  expect((await summaryOf({ id })).breaches).toEqual([]);
});
