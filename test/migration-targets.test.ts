import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import type pg from "pg";
import { expect, onTestFinished, test } from "vitest";
import { migrate } from "@/lib/server/database/migrate";
import { shippedMigrations } from "@/lib/server/database/open-database";
import { bytesOf, type Contents, reportOf } from "./support/fixtures";
import { outsidePostgres } from "./support/postgres";
import { startServer, startWorker, stopProcess, until } from "./support/server";
import { siteOf } from "./support/two-targets";

const WHOLE_BUILD_BYTES = 7000;

async function databaseBeforeTargets(place: string) {
  const postgres = await outsidePostgres();
  const sql = await postgres.connect();
  await migrate(sql, shippedMigrations().slice(0, 1));
  await sql.query(`INSERT INTO "Setting" VALUES ('storage-place', $1)`, [place]);
  await sql.query(`
    INSERT INTO "Team" ("id", "slug", "name") VALUES ('t', 'default', 'Default');
    INSERT INTO "Project" ("id", "slug", "name", "teamId") VALUES ('p', 'shop', 'Shop', 't')`);
  return { sql, env: { DATABASE_URL: postgres.url } };
}

/** As the first analyser left a build: one report, with every target in its totals. */
async function storeWhole(sql: pg.Client, id: string, contents: Contents) {
  await sql.query(
    `INSERT INTO "Build" ("id", "fingerprint", "projectId", "status", "attempts", "branch", "bytes", "gzip")
     VALUES ($1, $1, 'p', 'ready', 4, 'main', $2, $2)`,
    [id, WHOLE_BUILD_BYTES],
  );
  await sql.query(`INSERT INTO "StoredReport" ("buildId", "analyzerVersion", "data") VALUES ($1, 1, $2)`, [
    id,
    gzipSync("{}"),
  ]);
  await sql.query(
    `INSERT INTO "PackageCopy" ("buildId", "name", "index", "bytes", "gzip") VALUES ($1, 'db', 0, 1, 1)`,
    [id],
  );
  for (const [path, content] of Object.entries(contents)) {
    const bytes = bytesOf(content);
    const hash = createHash("sha256").update(bytes).digest("hex");
    await sql.query(
      `INSERT INTO "Blob" ("teamId", "hash", "size", "storedSize", "storageKey") VALUES ('t', $1, $2, 1, $1) ON CONFLICT DO NOTHING`,
      [hash, bytes.length],
    );
    await sql.query(
      `INSERT INTO "BlobPart" ("storageKey", "index", "data") VALUES ($1, 0, $2) ON CONFLICT DO NOTHING`,
      [hash, gzipSync(bytes)],
    );
    await sql.query(`INSERT INTO "UploadedFile" ("buildId", "path", "teamId", "hash") VALUES ($1, $2, 't', $3)`, [
      id,
      path,
      hash,
    ]);
  }
}

test("builds from before targets keep their baselines, and are renewed without being opened", async () => {
  const { sql, env } = await databaseBeforeTargets("the database");
  await storeWhole(sql, "unreadable", { "notes.txt": "no code" });
  await storeWhole(sql, "unopened", siteOf());
  await storeWhole(sql, "base", siteOf());
  await storeWhole(sql, "head", siteOf({ server: 9000 }));
  const server = await startServer({ env: { ...env, CHUNKSCOPE_THREADS: "0" } });
  onTestFinished(() => server.dispose());
  const slug = "shop";
  const history = async () => (await server.call("GET /projects/{slug}/history", { slug })).builds;
  const outdated = { isOutdated: true, totals: { bytes: WHOLE_BUILD_BYTES } };
  const renewed = { isOutdated: false, totals: (await reportOf(siteOf())).totals };
  expect((await server.call("GET /packages", { query: { name: "db" } })).items).toMatchObject([{ builds: 4 }]);

  const diff = await server.call("GET /builds/{id}/diff", { id: "head", query: { target: "server" } });
  expect(diff.totals.bytes.delta).toBe(4000);
  expect(await history()).toMatchObject([outdated, outdated, renewed, renewed]);
  expect((await server.call("GET /projects/{slug}", { slug })).trend).toMatchObject([renewed.totals, renewed.totals]);

  const worker = await startWorker(env);
  onTestFinished(async () => void (await stopProcess(worker)));
  await until("the renewal", async () => !(await history())[1].isOutdated);
  await until("the unreadable build to be given up", async () => {
    return (await sql.query(`SELECT FROM "Build" WHERE "id" = 'unreadable' AND "attempts" = 4`)).rowCount;
  });
  expect(await history()).toMatchObject([outdated, renewed, renewed, renewed]);
  expect((await sql.query(`SELECT "target" FROM "StoredReport" WHERE "buildId" = 'unopened' ORDER BY 1`)).rows).toEqual(
    [{ target: "browser" }, { target: "server" }],
  );
});

test("an installation on S3 still knows its bucket", async () => {
  const { sql, env } = await databaseBeforeTargets("the S3 bucket builds");
  await storeWhole(sql, "one", siteOf());
  await migrate(sql, shippedMigrations());
  expect((await sql.query(`SELECT "value" FROM "Setting"`)).rows).toEqual([{ value: "s3:builds" }]);
  const worker = startWorker(env);
  await expect(worker).rejects.toThrow("keeps its files in the S3 bucket builds, but");
});
