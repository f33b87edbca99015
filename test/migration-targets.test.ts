import { expect, onTestFinished, test } from "vitest";
import { migrate } from "@/lib/server/database/migrate";
import { shippedMigrations } from "@/lib/server/database/open-database";
import { reportOf } from "./support/fixtures";
import { databaseBeforeTargets, storeWhole, WHOLE_BUILD_BYTES } from "./support/released-database";
import { startServer, startWorker, stopProcess, until } from "./support/server";
import { siteOf } from "./support/two-targets";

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
