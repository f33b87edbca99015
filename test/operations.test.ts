import fs from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { chunk, filesOf } from "./support/fixtures";
import { outsidePostgres } from "./support/postgres";
import { outsideS3 } from "./support/s3";
import { cli, createOwner, type Server, signIn, startServer, tempFolder, until } from "./support/server";

const slug = "app";
const version = (number: number) =>
  filesOf({ "logo.svg": "<svg/>", ...chunk("main.js", [`src/é${number}.js`, `a=${number};`]) });

async function serve(env: Record<string, string> = {}) {
  const server = await startServer({ env });
  onTestFinished(server.dispose);
  return server;
}

const commitsOn = async (server: Server) =>
  (await server.call("GET /projects/{slug}/builds", { slug })).items.map(({ commit }) => commit).reverse();

test("retention spares releases, live and shared builds and baselines, and only unused contents are collected", async () => {
  const postgres = await outsidePostgres();
  const server = await serve({ DATABASE_URL: postgres.url, CHUNKSCOPE_HOUSEKEEPING_SECONDS: "1" });
  await server.call("POST /projects", { body: { slug } });
  const ids: Record<string, string> = {};
  for (const [index, commit] of ["release", "old", "live", "shared", "stale", "baseline", "newest"].entries()) {
    const fields = {
      commit,
      branch: ["live", "shared"].includes(commit) ? "side" : "main",
      label: ["live", "shared"].includes(commit) ? commit : "web",
      ...(commit === "release" && { release: "1.0" }),
    };
    ids[commit] = (await server.upload(slug, version(index), fields)).id;
  }
  await server.call("PUT /projects/{slug}/environments/{name}", {
    slug,
    name: "production",
    body: { build: ids.live },
  });
  await server.call("POST /builds/{id}/shares", { id: ids.shared, body: {} });
  await expect(server.call("DELETE /builds/{id}", { id: ids.live })).rejects.toThrow(
    "An environment points at this build",
  );
  const before = await server.call("GET /projects/{slug}/storage", { slug });

  const sql = await postgres.connect();
  await sql.query(`UPDATE "Build" SET "createdAt" = now() - interval '3 days' WHERE "commit" IN ('release', 'old')`);
  await server.call("PATCH /projects/{slug}", { slug, body: { keepDays: 2, keepCount: 1 } });
  await until("retention", async () => (await commitsOn(server)).length < 6);
  expect(await commitsOn(server)).toEqual(["release", "live", "shared", "baseline", "newest"]);
  expect((await server.call("GET /projects/{slug}/storage", { slug })).storedBytes).toBeLessThan(before.storedBytes);

  const count = async (table: string) => (await sql.query(`SELECT FROM "${table}"`)).rowCount;
  expect(await count("Blob")).toBe(15);
  await sql.query(
    `INSERT INTO "BlobPart" VALUES ('abandoned', 0, '', now() - interval '1 day'), ('arriving', 0, '', now())`,
  );
  await sql.query(`UPDATE "Blob" SET "touchedAt" = now() - interval '1 day'`);
  await until("collection", async () => (await count("BlobPart")) === 12);
  expect(await count("Blob")).toBe(11);
  for (const name of ["logo.svg", "main.js"])
    expect((await server.fetch(`/builds/${ids.release}/files/${name}`)).status).toBe(200);

  await server.upload(slug, version(9), { commit: "aged", branch: "other", label: "other" });
  await server.call("PATCH /projects/{slug}", { slug, body: { keepCount: null } });
  await sql.query(`UPDATE "Build" SET "createdAt" = now() - interval '3 days' WHERE "commit" = 'aged'`);
  await until("the aged build to go", async () => !(await commitsOn(server)).includes("aged"));
  await server.call("DELETE /projects/{slug}", { slug });
  expect(await count("Build")).toBe(0);
});

test("a backup of a running embedded database comes back whole in an outside one with S3", async () => {
  const source = await serve();
  await createOwner(source);
  await source.call("POST /projects", { body: { slug } });
  const { id } = await source.upload(slug, version(1), { commit: "first", ancestors: "abcdef0" });
  const { token } = await source.call("POST /projects/{slug}/tokens", { slug, body: { name: "CI", scope: "read" } });
  const [folder, again] = [tempFolder(), tempFolder()];
  onTestFinished(() => [folder, again].forEach((each) => fs.rmSync(each, { recursive: true })));
  expect(await cli(["backup", folder, "--data-dir", source.dataDir])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("1 build"),
  });
  expect(await cli(["restore", folder, "--data-dir", source.dataDir])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("already in use"),
  });

  const [postgres, s3] = [await outsidePostgres(), await outsideS3()];
  const env = { DATABASE_URL: postgres.url, ...s3.env };
  const content = path.join(folder, "files", fs.readdirSync(path.join(folder, "files"))[1]);
  const sound = fs.readFileSync(content);
  fs.writeFileSync(content, gzipSync("changed"));
  expect(await cli(["restore", folder], { env })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining(content),
  });
  fs.writeFileSync(content, sound);
  expect(await cli(["restore", folder], { env })).toMatchObject({ status: 0 });

  expect(await cli(["backup", again], { env })).toMatchObject({ status: 0 });
  for (const part of ["tables", "files"])
    for (const name of fs.readdirSync(path.join(folder, part)))
      expect(fs.readFileSync(path.join(again, part, name)), name).toEqual(
        fs.readFileSync(path.join(folder, part, name)),
      );
  expect(await cli(["serve", "--port", "0"], { env: { DATABASE_URL: postgres.url } })).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("keeps its files in the S3 bucket"),
  });

  const stray = s3.objects()[0].replace(/[\da-f-]{36}(?=\._S3rver_object$)/, "stray");
  for (const suffix of ["", ".md5"])
    fs.copyFileSync(s3.objects().find((name) => name !== stray) + suffix, stray + suffix);
  for (const object of s3.objects()) fs.utimesSync(object, 1, 1);
  const target = await serve({ ...env, CHUNKSCOPE_HOUSEKEEPING_SECONDS: "1" });
  await until("the stray object to go", () => !fs.existsSync(stray));
  await signIn(target);
  for (const part of ["report", "files/main.js.map"]) {
    const read = async (server: Server) =>
      (await server.fetch(`/builds/${id}/${part}`, { headers: { authorization: `Bearer ${token}` } })).json();
    expect(await read(target)).toEqual(await read(source));
  }
  await target.upload(slug, version(2), { commit: "second" });
  expect(await commitsOn(target)).toEqual(["first", "second"]);
});

test("a backup names the builds whose stored files are damaged, and a restore can leave just those out", async () => {
  const [postgres, s3] = [await outsidePostgres(), await outsideS3()];
  const env = { DATABASE_URL: postgres.url, ...s3.env };
  const server = await serve(env);
  await server.call("POST /projects", { body: { slug } });
  const ids: Record<string, string> = {};
  for (const [index, commit] of ["cut", "lost", "sound"].entries())
    ids[commit] = (await server.upload(slug, version(index), { commit })).id;
  await server.call("PUT /projects/{slug}/environments/{name}", { slug, name: "live", body: { build: ids.cut } });
  await server.stop();
  const sql = await postgres.connect();
  const objectOf = async (id: string) => {
    const { rows } = await sql.query(
      `SELECT "storageKey" FROM "UploadedFile" JOIN "Blob" USING ("hash") WHERE "buildId" = $1 AND "path" = 'main.js'`,
      [id],
    );
    return s3.objects().find((name) => name.includes(rows[0].storageKey)) ?? "";
  };
  fs.truncateSync(await objectOf(ids.cut), 15);
  fs.rmSync(await objectOf(ids.lost));

  const folder = tempFolder();
  onTestFinished(() => fs.rmSync(folder, { recursive: true }));
  const naming = expect.stringMatching(
    new RegExp(`${ids.cut} of app \\(cut\\): main.js .*cut off.*\n.*${ids.lost} of app \\(lost\\): main.js`),
  );
  expect(await cli(["backup", folder], { env })).toMatchObject({ status: 1, stderr: naming });
  await sql.query("CREATE DATABASE again");
  const target = { env: { DATABASE_URL: postgres.url.replace(/postgres$/, "again") } };
  expect(await cli(["restore", folder], target)).toMatchObject({ status: 2, stderr: naming });
  expect(await cli(["restore", folder, "--skip-damaged"], target)).toMatchObject({ status: 0, stdout: naming });
  const restored = await serve(target.env);
  expect(await commitsOn(restored)).toEqual(["sound"]);
  expect(await (await restored.fetch(`/builds/${ids.sound}/files/logo.svg`)).text()).toBe("<svg/>");
});
