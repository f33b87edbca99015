import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import type { AddressInfo } from "node:net";
import zlib from "node:zlib";
import pg from "pg";
import { afterAll, beforeAll, expect, test } from "vitest";
import { operations } from "@/lib/api/operations";
import { report as reportSchema } from "@/lib/api/report-schemas";
import { runningPostgresUrl } from "@/lib/server/database/embedded-postgres";
import { buildShop } from "./support/bundlers";
import { chunk, codeOf, filesOf } from "./support/fixtures";
import { archiveOf, cli, cliJson, createOwner, OWNER, type Server, signIn, startServer } from "./support/server";

let server: Server;
let shop: string;
let sql: pg.Pool;
const tiny = (length = 20) => filesOf(chunk("app.js", ["a.js", codeOf(length)]));
const project = async (slug: string) => (await server.call("POST /projects", { body: { slug } })).slug;

beforeAll(async () => {
  [server, shop] = await Promise.all([startServer(), buildShop("esbuild")]);
  sql = new pg.Pool({ connectionString: (await runningPostgresUrl(server.dataDir)) ?? "" });
});
afterAll(async () => {
  await sql.end();
  await server.dispose();
});

test("a build that is there only as Brotli is stored as it came, and its stacks resolve", async () => {
  const files = await Promise.all(
    tiny().map(async (file) => [`${file.path}.br`, zlib.brotliCompressSync(await file.read())]),
  );
  const { id } = await server.upload(await project("brotli"), filesOf(Object.fromEntries(files)));
  expect((await server.call("GET /builds/{id}/report", { id })).files).toMatchObject([{ path: "app.js" }]);
  const body = { stack: "at f (https://shop.test/app.js:1:2)" };
  expect(await server.call("POST /builds/{id}/symbolicate", { id, body })).toMatchObject({
    frames: [{ source: "a.js" }],
  });
});

test("a stored report is the command line's, and is as the OpenAPI document says", async () => {
  const build = await server.upload(await project("same"), shop, {
    commit: "abc1234",
    branch: "main",
    release: "1.0",
    label: "web",
    ciUrl: "https://ci.example/1",
  });
  const report = await server.call("GET /builds/{id}/report", { id: build.id });
  expect(report).toEqual(await cliJson(["analyze", shop]));
  expect(reportSchema.parse(report)).toEqual(report);
  expect(build).toMatchObject({
    status: "ready",
    url: `${server.url}/builds/${build.id}`,
    commit: "abc1234",
    release: "1.0",
    totals: report.totals,
  });
});

test("files come back whole and as downloads, compressed or not", async () => {
  const path = 'ü/a "b"%20;.html';
  const { id } = await server.upload(await project("files"), [...tiny(), ...filesOf({ [path]: "<script>1</script>" })]);
  for (const encoding of ["gzip", "identity"]) {
    const response = await server.fetch(`/builds/${id}/files/${path.split("/").map(encodeURIComponent).join("/")}`, {
      headers: { "accept-encoding": encoding },
    });
    expect(await response.text()).toBe("<script>1</script>");
    expect(response.headers.get("content-disposition")).toMatch(/^attachment; filename="a__b__20_\.html"/);
  }
});

test("the same upload makes one build, and the same content is stored once", async () => {
  const slug = await project("once");
  const blobs = async () => (await sql.query('SELECT count(*)::int FROM "Blob"')).rows[0].count;
  const before = await blobs();
  const builds = await Promise.all([1, 2, 3].map(() => server.upload(slug, tiny(77), { commit: "a" })));
  expect(new Set(builds.map((build) => build.id)).size).toBe(1);
  expect((await server.upload(slug, tiny(77), { commit: "b" })).id).not.toBe(builds[0].id);
  expect((await blobs()) - before).toBeLessThanOrEqual(2);
});

test("builds are listed newest first, in pages, and filtered", async () => {
  const slug = await project("list");
  for (const commit of ["1", "2", "3"])
    await server.upload(slug, tiny(), { commit, branch: commit === "2" ? "side" : "main" });
  const first = await server.call("GET /projects/{slug}/builds", { slug, query: { limit: 2 } });
  const second = await server.call("GET /projects/{slug}/builds", {
    slug,
    query: { limit: 2, cursor: first.nextCursor },
  });
  expect([[...first.items, ...second.items].map((build) => build.commit), second.nextCursor]).toEqual([
    ["3", "2", "1"],
    null,
  ]);
  expect((await server.call("GET /projects/{slug}/builds", { slug, query: { branch: "side" } })).items).toMatchObject([
    { commit: "2" },
  ]);
});

test("a report of an older analyser is made again from the files", async () => {
  const { id, totals } = await server.upload(await project("stale"), tiny());
  await sql.query(`UPDATE "StoredReport" SET "analyzerVersion" = 0, "data" = '' WHERE "buildId" = $1`, [id]);
  expect((await server.call("GET /builds/{id}/report", { id })).totals).toEqual(totals);
});

test("names that Postgres cannot hold do not sink a build", async () => {
  expect(
    (
      await server.upload(
        await project("names"),
        filesOf(chunk("app.js", ["node_modules/\ud800x\u0000/i.js", codeOf(20)])),
      )
    ).status,
  ).toBe("ready");
});

test("refusals are problems that name their cause", async () => {
  const slug = await project("refusals");
  const post = (query: string, body: BodyInit) =>
    server.fetch(`/projects/${slug}/builds?${query}`, { method: "POST", body });
  const cases: [Response, number, RegExp][] = [
    [await post("", (await archiveOf(shop)).slice(0, 5000)), 400, /cut off/],
    [await post("", "<html>"), 400, /not a zip or tar\.gz/],
    [await post("ciUrl=javascript:alert(1)", await archiveOf(tiny())), 400, /ciUrl/],
    [await post("wait=true", await archiveOf(filesOf({ "notes.txt": "x" }))), 422, /no script/],
    [await server.fetch("/projects", { method: "POST", body: '{"slug":"No Way"}' }), 400, /slug/],
    [await server.fetch("/projects", { method: "POST", body: JSON.stringify({ slug }) }), 409, /taken/],
    [await server.fetch("/builds/nothing"), 404, /no build/],
    [await server.fetch("/nothing"), 404, /no such route/],
  ];
  for (const [response, status, cause] of cases) {
    expect([response.status, response.headers.get("content-type"), (await response.json()).detail]).toEqual([
      status,
      "application/problem+json",
      expect.stringMatching(cause),
    ]);
  }
});

test("the set-up link works once, sign-up is closed, and other sites cannot use a session", async () => {
  await expect(server.call("POST /setup", { body: { ...OWNER, token: "guess" } })).rejects.toThrow(/not the one/);
  await createOwner(server);
  await expect(createOwner(server)).rejects.toThrow(/has been used/);
  const signUp = await fetch(`${server.url}/api/auth/sign-up/email`, {
    method: "POST",
    headers: { "content-type": "application/json", origin: server.url },
    body: JSON.stringify({ ...OWNER, email: "other@example.test" }),
  });
  expect(signUp.ok).toBe(false);

  const session = await signIn(server);
  const create = async (headers: object) =>
    (await server.fetch("/projects", { method: "POST", body: '{"slug":"mine"}', headers: { ...session, ...headers } }))
      .status;
  expect([await create({ origin: "https://elsewhere.example" }), await create({})]).toEqual([403, 201]);
});

test("upload outlasts a failing proxy, prints the link, and stops working with its token", async () => {
  const slug = await project("cli");
  const { token, id: tokenId } = await server.call("POST /projects/{slug}/tokens", {
    slug,
    body: { name: "CI", scope: "upload" },
  });
  let failures = 1;
  const proxy = http.createServer((request, response) => {
    if (request.method === "POST" && failures-- > 0)
      return void request.resume().on("end", () => response.writeHead(502).end("Bad gateway"));
    request.pipe(
      http.request(server.url + request.url, { method: request.method, headers: request.headers }, (answer) =>
        answer.pipe(response.writeHead(answer.statusCode ?? 500, answer.headers)),
      ),
    );
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  const upload = () =>
    cli(["upload", shop, "--url", `http://127.0.0.1:${(proxy.address() as AddressInfo).port}`, "--project", slug], {
      env: { CHUNKSCOPE_TOKEN: token },
    });
  try {
    const result = await upload();
    const { items } = await server.call("GET /projects/{slug}/builds", { slug });
    expect(items).toMatchObject([{ status: "ready" }]);
    expect(result).toEqual({
      status: 0,
      stdout: expect.stringContaining(`/builds/${items[0].id}`),
      stderr: expect.stringContaining("trying again"),
    });
    await server.call("DELETE /projects/{slug}/tokens/{tokenId}", { slug, tokenId });
    expect(await upload()).toMatchObject({ status: 2, stderr: expect.stringContaining("valid token") });
  } finally {
    proxy.close();
  }
});

test("every handler is in the OpenAPI document, and the other way round", async () => {
  const handlers = fs
    .readdirSync("app/api/v1", { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith("route.ts"))
    .flatMap((name) => {
      const path = `/${name
        .replaceAll("\\", "/")
        .replace("/route.ts", "")
        .replace(/\[(?:\.\.\.)?(\w+)\]/g, "{$1}")}`;
      return [
        ...fs.readFileSync(`app/api/v1/${name}`, "utf8").matchAll(/export const (\w+) = route\(\s*"([^"]+)"/g),
      ].map(([, method, key]) => (key === `${method} ${path}` ? key : `misplaced ${key}`));
    });
  const { paths } = await (await fetch(`${server.url}/api/v1/openapi.json`)).json();
  const documented = Object.entries<object>(paths).flatMap(([path, methods]) =>
    Object.keys(methods).map((method) => `${method.toUpperCase()} ${path}`),
  );
  // The web server answers this one itself.
  handlers.push("GET /live");
  expect(handlers.sort()).toEqual(Object.keys(operations).sort());
  expect(documented.sort()).toEqual(handlers);
});
