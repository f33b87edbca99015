import fs from "node:fs";
import path from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { analyze } from "@/lib/exports";
import { scratchFolder } from "@/scripts/sample-apps";
import { filesOf } from "./support/fixtures";
import { ADMIN_TOKEN, cli, cliJson, type Server, startServer } from "./support/server";
import { siteOf, siteOnDisk } from "./support/two-targets";

let server: Server;
beforeAll(async () => void (server = await startServer({ env: { CHUNKSCOPE_MAX_ANALYSIS_MEMORY_MB: "64" } })));
afterAll(() => server.dispose());

const SERVER_STACK = "Error: no\n    at f (file:///srv/dist/server/main.js:1:1)";
const project = async (slug: string) => (await server.call("POST /projects", { body: { slug } })).slug;
const send = (slug: string, ...sizes: Parameters<typeof siteOf>) =>
  server.upload(slug, filesOf(siteOf(...sizes)), { branch: "main" });

function configOf(...budgets: object[]) {
  const location = path.join(scratchFolder("config"), "budgets.json");
  fs.writeFileSync(location, JSON.stringify({ budgets }));
  return ["--config", location];
}
const SERVER_GROWTH = { type: "total", target: "server", metric: "bytes", maxGrowth: "1 kB" };

test("commands show the target that is asked for, and hold each budget to its own", async () => {
  const [base, head] = [siteOnDisk(), siteOnDisk({ server: 9000 })];
  expect((await analyze(head, { target: "server" })).packages).toMatchObject([{ name: "db", bytes: 9000 }]);
  expect(await cli(["analyze", head, ...configOf({ type: "package", target: "server", max: 1 })])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/^Target: browser\. The build also has server/),
    stderr: expect.stringMatching(/db \(server\) is .* imported by src\/serve\.js/),
  });
  expect(await cli(["analyze", head, "--target", "ios"])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("It has browser and server"),
  });
  expect((await cliJson(["diff", base, head, "--target", "server"])).totals.bytes.delta).toBe(4000);
  expect(await cli(["diff", base, head, "--markdown", ...configOf(SERVER_GROWTH)])).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/Bundle size · browser.*Other targets\*\*\n\n- server: [^\n]*db/s),
  });
  expect((await cliJson(["why", head, "db", "--target", "server"])).size.bytes).toBe(9000);
  expect((await cli(["why", head, "db"])).stderr).toContain("The build also has server");
  expect(await cliJson(["symbolicate", head], { input: SERVER_STACK })).toMatchObject({
    target: "server",
    frames: [{ source: "src/serve.js" }],
  });
});

test("one upload keeps every target, and the API answers for each", async () => {
  const slug = await project("api");
  await send(slug);
  const { id, totals, targets } = await send(slug, { server: 9000 });
  const query = { target: "server" };
  const report = await server.call("GET /builds/{id}/report", { id, query });
  expect(report).toEqual(await analyze(filesOf(siteOf({ server: 9000 })), query));
  expect(targets).toMatchObject([
    { name: "browser", totals },
    { name: "server", totals: report.totals },
  ]);
  await expect(server.call("GET /builds/{id}/report", { id, query: { target: "ios" } })).rejects.toMatchObject({
    status: 400,
    message: expect.stringContaining("It has browser and server"),
  });

  expect((await server.call("GET /builds/{id}/diff", { id })).totals.bytes.delta).toBe(0);
  expect((await server.call("GET /builds/{id}/diff", { id, query })).totals.bytes.delta).toBe(4000);
  expect((await server.call("GET /builds/{id}/imports", { id })).modules).toContain("src/main.js");
  expect((await server.call("GET /builds/{id}/imports", { id, query })).modules).toContain("src/serve.js");
  expect((await server.call("GET /builds/{id}/why", { id, query: { of: "db", ...query } })).size.bytes).toBe(9000);
  expect((await server.call("GET /builds/{id}/why", { id, query: { target: "ui" } })).size.bytes).toBe(1000);

  const place = { file: "server/main.js", at: "1:0" };
  expect((await server.call("GET /builds/{id}/lookup", { id, query: place })).items).toMatchObject([
    { source: "src/serve.js" },
  ]);
  await expect(server.call("GET /builds/{id}/lookup", { id, query: { ...place, target: "browser" } })).rejects.toThrow(
    "The browser target has no file server/main.js",
  );
  const body = { stack: SERVER_STACK };
  expect(await server.call("POST /builds/{id}/symbolicate", { id, body })).toMatchObject({ target: "server" });
  expect(await server.call("POST /builds/{id}/symbolicate", { id, body, query: { target: "browser" } })).toMatchObject({
    target: "browser",
  });
  expect(
    await server.call("POST /projects/{slug}/symbolicate", { slug, body: { stack: "at f (/task/render.js:1:1)" } }),
  ).toMatchObject({ build: { id }, target: "server", frames: [{ source: "src/render.js" }] });

  const lastUse = async (name: string) =>
    (await server.call("GET /packages", { query: { name, project: slug } })).items[0].last;
  expect([(await lastUse("db")).target, (await lastUse("ui")).target]).toEqual(["server", undefined]);
  await server.call("PATCH /projects/{slug}", { slug, body: { hasBadge: true } });
  const badge = await server.call("GET /projects/{slug}/badge.svg", { slug, query });
  expect(await badge.text()).toContain(`${report.totals.gzip} B gzip`);
});

test("the summary compares each target with the baseline's, and says where that has none", async () => {
  const slug = await project("summary");
  await send(slug, { server: null });
  const { id } = await send(slug);
  expect(
    await server.call("POST /builds/{id}/summary", {
      id,
      query: { target: "server" },
      body: { budgets: [SERVER_GROWTH] },
    }),
  ).toMatchObject({
    verdict: expect.stringContaining("The baseline has no server target"),
    markdown: expect.stringContaining("The baseline has no server target"),
    compareUrl: null,
    breaches: [],
    unchecked: [expect.stringContaining("(server) limits growth")],
  });

  const { status, stdout } = await cli(
    ["upload", siteOnDisk({ server: 9000 }), "--url", server.url, "--project", slug, ...configOf(SERVER_GROWTH)],
    { env: { CHUNKSCOPE_TOKEN: ADMIN_TOKEN } },
  );
  expect(status).toBe(1);
  expect(stdout).toContain("The total size (server) grew by 4.00 kB");
  expect(stdout).toMatch(new RegExp(`\\[server\\]\\(\\S+base=${id}\\S+&target=server\\): .*db`));
});

test("a target that is past a limit fails alone", async () => {
  const { id, targets } = await server.upload(
    await project("limit"),
    filesOf({ ...siteOf(), "server/huge.js": new Uint8Array(40e6) }),
  );
  expect(targets[1]).toMatchObject({ totals: null, error: expect.stringContaining("MAX_ANALYSIS_MEMORY_MB") });
  await expect(server.call("GET /builds/{id}/report", { id, query: { target: "server" } })).rejects.toMatchObject({
    status: 409,
  });
  expect(await server.call("POST /builds/{id}/summary", { id, body: { budgets: [SERVER_GROWTH] } })).toMatchObject({
    unchecked: [expect.stringContaining("server, which could not be analysed")],
    markdown: expect.stringContaining("server/huge.js needs more memory"),
  });
});
