import fs from "node:fs";
import { afterAll, beforeAll, expect, test } from "vitest";
import { chunk, filesOf } from "./support/fixtures";
import {
  ADMIN_TOKEN,
  archiveOf,
  cli,
  createOwner,
  inviteAndSignIn,
  OWNER,
  type Server,
  signIn,
  startServer,
} from "./support/server";

const SECRET_CODE = "theSecretRecipe";
const METRICS_TOKEN = "metrics-token-for-tests";
const files = (version: number) => filesOf(chunk("main.js", ["src/private-name.js", `a=${version};`, SECRET_CODE]));

let server: Server;
let id: string;
let earlier: string;
const callers: Record<string, Record<string, string>> = { stranger: { authorization: "" } };
const bearer = (token: string) => ({ authorization: `Bearer ${token}` });

async function openShare(url: string) {
  const response = await fetch(url, { redirect: "manual" });
  return { authorization: "", origin: server.url, cookie: response.headers.get("set-cookie")?.split(";")[0] ?? "" };
}

const send = (headers: Record<string, string>, method: string, route: string, body: object = {}) =>
  server.fetch(route, { method, headers, body: method === "GET" ? undefined : JSON.stringify(body) });

/** The same files make no new build, but it then counts as this caller's too. */
async function sendAgain(headers: Record<string, string>) {
  const body = await archiveOf(files(2));
  expect(
    await (await server.fetch("/projects/hidden-shop/builds", { method: "POST", headers, body })).json(),
  ).toMatchObject({ id });
}

beforeAll(async () => {
  server = await startServer({ env: { CHUNKSCOPE_METRICS_TOKEN: METRICS_TOKEN, CHUNKSCOPE_LOG_LEVEL: "debug" } });
  await createOwner(server);
  await server.call("POST /teams", { body: { slug: "rivals" } });
  for (const [slug, team] of [
    ["hidden-shop", "default"],
    ["sibling", "default"],
    ["theirs", "rivals"],
  ])
    await server.call("POST /projects", { body: { slug, team } });
  earlier = (await server.upload("hidden-shop", files(1))).id;
  id = (await server.upload("hidden-shop", files(2))).id;

  callers.outsider = await inviteAndSignIn(server, "rivals", "member", "outsider");
  callers.viewer = await inviteAndSignIn(server, "default", "viewer", "viewer");
  callers.monitor = bearer(METRICS_TOKEN);
  for (const scope of ["read", "upload"] as const) {
    const body = { name: scope, scope };
    const ofProject = async (slug: string) =>
      bearer((await server.call("POST /projects/{slug}/tokens", { slug, body })).token);
    const ofTeam = async (team: string) =>
      bearer((await server.call("POST /teams/{team}/tokens", { team, body })).token);
    callers[`project ${scope}`] = await ofProject("hidden-shop");
    callers[`team ${scope}`] = await ofTeam("default");
    for (const holder of scope === "upload" ? ["project", "team"] : []) await sendAgain(callers[`${holder} upload`]);
    callers[`sibling ${scope}`] = await ofProject("sibling");
    callers[`rival ${scope}`] = await ofTeam("rivals");
  }
  for (const withSources of [false, true])
    callers[withSources ? "share with sources" : "share"] = await openShare(
      (await server.call("POST /builds/{id}/shares", { id, body: { withSources } })).url,
    );
});
afterAll(() => server.dispose());

// Written out, not derived from the operations, so that a route that is opened by mistake fails here.
const STATUS = ["GET /builds/{id}"];
const SUMMARY = ["GET /builds/{id}/summary", "POST /builds/{id}/summary"];
const SIZES = [
  ...["report", "files", "why", "imports", "savings", "graph"].map((part) => `GET /builds/{id}/${part}`),
  "POST /builds/{id}/what-if",
];
const SOURCES = [
  "GET /builds/{id}/files/{path}",
  "GET /builds/{id}/lookup",
  "GET /builds/{id}/validate",
  "POST /builds/{id}/symbolicate",
];
const READING = [
  ...STATUS,
  ...SUMMARY,
  ...SIZES,
  ...SOURCES,
  "GET /builds/{id}/diff",
  "POST /projects/{slug}/symbolicate",
  ...["", "/builds", "/history", "/environments"].map((part) => `GET /projects/{slug}${part}`),
];
const UPLOADING = [
  ...STATUS,
  ...SUMMARY,
  "POST /projects/{slug}/builds",
  "POST /builds/{id}/retry",
  "POST /projects/{slug}/contents",
  "PUT /projects/{slug}/environments/{name}",
];
const ALLOWED: Record<string, string[]> = {
  stranger: [],
  outsider: [],
  monitor: ["GET /metrics"],
  viewer: READING,
  "project read": READING,
  "team read": READING,
  "project upload": UPLOADING,
  "team upload": UPLOADING,
  "sibling read": [],
  "sibling upload": [],
  "rival read": [],
  "rival upload": [],
  share: [...STATUS, ...SIZES],
  "share with sources": [...STATUS, ...SIZES, ...SOURCES],
};

test.each(Object.keys(ALLOWED))("%s gets through to its routes, and learns nothing from the rest", async (caller) => {
  const { paths } = await (await server.fetch("/openapi.json")).json();
  const values: Record<string, string> = { id, slug: "hidden-shop", team: "default", path: "main.js.map" };
  const reached: string[] = [];
  for (const [path, methods] of Object.entries<object>(paths)) {
    for (const method of Object.keys(methods).map((name) => name.toUpperCase())) {
      const key = `${method} ${path}`;
      const route = path.replace(/\{(\w+)\}/g, (_, name) => values[name] ?? "none");
      const response = await send(callers[caller], method, `${route}${route === "/packages" ? "?name=a" : ""}`);
      const text = await response.text();
      expect(response.status, `${key}: ${text}`).toBeLessThan(500);
      const isRefused =
        [401, 403].includes(response.status) || /There is no (project|build|team|such badge)/.test(text);
      if (/\{(id|slug|team)\}|metrics/.test(path) && !isRefused) reached.push(key);
      if (!ALLOWED[caller].includes("GET /builds/{id}/lookup")) expect(text, key).not.toContain(SECRET_CODE);
      if (!ALLOWED[caller].includes("GET /builds/{id}") && !isRefused)
        expect(text, key).not.toMatch(/hidden-shop|private-name/);
    }
  }
  expect(reached.sort()).toEqual(ALLOWED[caller].toSorted());
});

test("an upload token learns nothing of a build that it did not send", async () => {
  for (const route of ["", "/summary"])
    expect((await send(callers["project upload"], "GET", `/builds/${earlier}${route}`)).status).toBe(404);
  const move = (build: string) =>
    send(callers["project upload"], "PUT", "/projects/hidden-shop/environments/staging", { build });
  const [ofOther, ofNone] = [await move(earlier), await move("none")];
  expect(ofOther.status).toBe(404);
  expect((await ofOther.text()).replace(earlier, "none")).toBe(await ofNone.text());
  expect((await move(id)).status).toBe(200);
});

test("an account is deleted by its holder, the admin or the owner of all its teams, and never orphans a team", async () => {
  const remove = async (headers: Record<string, string>, name: string) =>
    (await send(headers, "DELETE", `/accounts/${name}%40example.test`)).status;
  const owner = await signIn(server);
  const leaver = await inviteAndSignIn(server, "default", "member", "leaver");
  for (const caller of ["viewer", "outsider", "team read", "team upload"])
    expect(await remove(callers[caller], "leaver"), caller).toBe(404);
  expect(await remove(leaver, "Leaver")).toBe(204);
  expect((await send(leaver, "GET", "/projects")).status).toBe(401);
  await expect(signIn(server, { ...OWNER, email: "leaver@example.test" })).rejects.toThrow("401");

  await inviteAndSignIn(server, "default", "viewer", "leaver");
  expect(await remove(owner, "leaver")).toBe(204);
  const inBoth = await inviteAndSignIn(server, "default", "viewer", "leaver");
  const { url } = await server.call("POST /teams/{team}/invitations", { team: "rivals", body: { role: "viewer" } });
  await send(inBoth, "POST", "/invitations/accept", { token: new URL(url).searchParams.get("token") });
  expect(await remove(owner, "leaver")).toBe(403);
  expect(await remove({}, "leaver")).toBe(204);
  expect(await remove(owner, "owner")).toBe(409);
  expect(await remove({}, "owner")).toBe(409);
});

test("no page holds anything stored, for anyone, and each has a strict policy with its own nonce", async () => {
  const pages = fs
    .readdirSync("app", { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith("page.tsx"));
  const nonces = new Set<string>();
  for (const page of pages) {
    const route = page
      .replaceAll("\\", "/")
      .replace(/\/?page\.tsx$/, "")
      .replace("[id]", id)
      .replace("[slug]", "hidden-shop");
    for (const headers of Object.values(callers)) {
      const response = await fetch(`${server.url}/${route}`, { headers });
      const html = await response.text();
      expect(response.status, route).toBe(200);
      expect(html, route).not.toMatch(new RegExp(`${SECRET_CODE}|private-name|${earlier}|${OWNER.email}`));
      const nonce =
        /script-src 'self' 'nonce-(\S+)' 'wasm-unsafe-eval';/.exec(
          response.headers.get("content-security-policy") ?? "",
        )?.[1] ?? "none";
      expect(
        html.match(/<script(?![^>]*src=)[^>]*>/g)?.filter((tag) => !tag.includes(nonce)),
        route,
      ).toEqual([]);
      nonces.add(nonce);
    }
  }
  expect(nonces.size).toBe(pages.length * Object.keys(callers).length);
});

test("a shared comparison opens its two builds, until it is revoked or expires", async () => {
  const share = await server.call("POST /builds/{id}/shares", { id, body: { base: earlier } });
  const guest = await openShare(share.url);
  expect((await send(guest, "GET", `/builds/${id}/diff?base=${earlier}`)).status).toBe(200);
  await server.call("DELETE /projects/{slug}/shares/{shareId}", { slug: "hidden-shop", shareId: share.id });
  expect((await send(guest, "GET", `/builds/${id}`)).status).toBe(401);
  const expired = await server.call("POST /builds/{id}/shares", { id, body: { expiresAt: new Date(0).toISOString() } });
  expect((await openShare(expired.url)).cookie).toBe("");
});

test("another team's build cannot be a base, and its copy of a content is its own", async () => {
  const stored = async () =>
    Number(/^chunkscope_stored_bytes (\d+)/m.exec(await (await server.fetch("/metrics")).text())?.[1]);
  const before = await stored();
  const theirs = await server.upload("theirs", files(2));
  expect(await stored()).toBeGreaterThan(before);
  expect((await send(callers.outsider, "GET", `/builds/${theirs.id}/diff?base=${id}`)).status).toBe(404);
  expect((await send(callers.outsider, "POST", `/builds/${theirs.id}/shares`, { base: id })).status).toBe(404);
  expect((await send(callers.outsider, "GET", `/federation?builds=${id}`)).status).toBe(404);
});

test("an invitation works once, roles take effect at once, and a team keeps an owner", async () => {
  const team = "default";
  const { url } = await server.call("POST /teams/{team}/invitations", { team, body: { role: "member" } });
  const token = new URL(url).searchParams.get("token");
  const joiner = await inviteAndSignIn(server, "rivals", "viewer", "joiner");
  expect((await send(joiner, "POST", "/invitations/accept", { token })).status).toBe(204);
  expect((await send(callers.outsider, "POST", "/invitations/accept", { token })).status).toBe(404);
  expect((await send(joiner, "GET", "/projects/hidden-shop/tokens")).status).toBe(200);
  for (const [method, route] of [
    ["DELETE", "/projects/hidden-shop"],
    ["POST", "/teams/default/invitations"],
    ["POST", "/teams/default/tokens"],
  ])
    expect((await send(joiner, method, route)).status).toBe(403);
  expect((await send(joiner, "POST", "/teams", { slug: "mine" })).status).toBe(403);

  const { items } = await server.call("GET /teams/{team}/members", { team });
  const idOf = (name: string) => items.find((member) => member.name === name)?.id ?? "";
  await server.call("DELETE /teams/{team}/members/{userId}", { team, userId: idOf("joiner") });
  expect((await send(joiner, "GET", `/builds/${id}`)).status).toBe(404);
  await expect(
    server.call("PUT /teams/{team}/members/{userId}", { team, userId: idOf("Owner"), body: { role: "viewer" } }),
  ).rejects.toThrow("needs an owner");
});

test("a reset password signs the account out, and guesses at one are cut short", async () => {
  const session = await inviteAndSignIn(server, "rivals", "viewer", "forgetful");
  const email = "forgetful@example.test";
  const password = (await cli(["reset-password", email, "--data-dir", server.dataDir])).stdout.trim();
  expect((await send(session, "GET", "/projects")).status).toBe(401);
  await signIn(server, { email, password });
  for (let guess = 0; guess < 10; guess++)
    await expect(signIn(server, { email, password: OWNER.password })).rejects.toThrow("401");
  const unrelated = await fetch(`${server.url}/api/auth/change-password`, {
    method: "POST",
    headers: { ...callers.outsider, "content-type": "application/json" },
    body: JSON.stringify({ email, currentPassword: OWNER.password, newPassword: OWNER.password }),
  });
  expect(unrelated.status).toBe(200);
  await expect(signIn(server, { email: email.toUpperCase(), password })).rejects.toThrow("429");
  await signIn(server);
});

test("the log is JSON, and holds no secret, address or code", async () => {
  const lines = server.printed.stdout.split("\n").filter((line) => line.startsWith("{"));
  expect(lines.map((line) => JSON.parse(line))).toContainEqual(
    expect.objectContaining({ operation: "GET /builds/{id}", status: 401 }),
  );
  const secrets = Object.values(callers).map(({ authorization, cookie = "" }) => (authorization || cookie).slice(-20));
  for (const secret of [ADMIN_TOKEN, OWNER.password, OWNER.email, SECRET_CODE, ...secrets.filter(Boolean)])
    expect(lines.join()).not.toContain(secret);
});
