import { expect, onTestFinished, test } from "vitest";
import { runExclusively } from "@/lib/server/database/advisory-lock";
import { connectPool } from "@/lib/server/database/open-database";
import { chunk, filesOf } from "./support/fixtures";
import { outsidePostgres } from "./support/postgres";
import { relayTo } from "./support/relay";
import { outsideS3 } from "./support/s3";
import { archiveOf, launch, startServer, stopProcess, until } from "./support/server";

const slug = "app";

test("the bucket and then the database go away in mid-analysis: no process dies, no attempt is spent, and health says so", async () => {
  const [postgres, s3] = [await outsidePostgres(), await outsideS3()];
  const [database, bucket] = [await relayTo(postgres.url), await relayTo(s3.env.CHUNKSCOPE_S3_ENDPOINT)];
  // The SDK's own credentials, from the first place where it looks for them.
  const env = {
    DATABASE_URL: database.url,
    CHUNKSCOPE_S3_ENDPOINT: bucket.url,
    CHUNKSCOPE_S3_BUCKET: s3.env.CHUNKSCOPE_S3_BUCKET,
    CHUNKSCOPE_S3_CREDENTIALS: "sdk",
    AWS_ACCESS_KEY_ID: s3.env.CHUNKSCOPE_S3_ACCESS_KEY_ID,
    AWS_SECRET_ACCESS_KEY: s3.env.CHUNKSCOPE_S3_SECRET_ACCESS_KEY,
    AWS_PROFILE: "",
    AWS_EC2_METADATA_DISABLED: "true",
  };
  const server = await startServer({ env: { ...env, CHUNKSCOPE_THREADS: "0" } });
  onTestFinished(server.dispose);
  await server.call("POST /projects", { body: { slug } });
  const send = async (code: string) =>
    server.call("POST /projects/{slug}/builds", {
      slug,
      body: await archiveOf(filesOf(chunk("main.js", ["src/a.js", code]))),
    });
  const { id } = await send("a=1;");

  const [holder, sql] = [await postgres.connect(), await postgres.connect()];
  const stored = async () => (await sql.query(`SELECT "status", "attempts" FROM "Build"`)).rows[0];
  const waiters = async () => (await sql.query("SELECT pid FROM pg_locks WHERE NOT granted")).rows;
  const analysisWaits = () => until("an analysis to wait", async () => (await waiters()).length);
  // An analysis reads this table once it has counted its attempt, and before it reads any file.
  const holdAnalyses = () => holder.query(`BEGIN; LOCK "FileResult"`);
  const expectRefusals = async (cause: string) => {
    await expect(send("a=2;")).rejects.toMatchObject({ status: 503, message: expect.stringContaining(cause) });
    await expect(server.call("GET /health", {})).rejects.toMatchObject({
      status: 503,
      message: expect.stringContaining(cause),
    });
    expect((await server.fetch(`/builds/${id}/files/main.js`)).status).toBe(503);
    expect(await server.call("GET /live", {})).toEqual({ status: "ok" });
  };

  await holdAnalyses();
  const worker = launch(["worker"], { env: { ...env, CHUNKSCOPE_THREADS: "1" } });
  onTestFinished(async () => void (await stopProcess(worker.child, "SIGKILL")));
  const logged = (text: string) => until(text, () => worker.printed.stdout.includes(text));
  await analysisWaits();
  bucket.cut();
  await holder.query("COMMIT");
  await holdAnalyses();
  await logged("a job met an outage");
  await expectRefusals("S3 bucket");
  bucket.mend();
  await analysisWaits();
  expect(await stored()).toEqual({ status: "queued", attempts: 1 });

  database.cut();
  for (const { pid } of await waiters()) await sql.query("SELECT pg_terminate_backend($1, 60000)", [pid]);
  await logged("work that nothing waits for failed");
  await expectRefusals("database");
  database.mend();
  await analysisWaits();
  await until("the attempt to be given back", async () => (await stored()).attempts === 1);
  await holder.query("COMMIT");

  await until("the build", async () => (await stored()).status === "ready");
  expect((await server.call("GET /builds/{id}/report", { id })).findings).toEqual([]);
  await until("health", async () => (await server.fetch("/health")).ok);
  expect([worker.child.exitCode, server.child.exitCode]).toEqual([null, null]);
}, 300_000);

test("more locks than the pool has connections leave room for queries, and each excludes every process", async () => {
  const { url } = await outsidePostgres();
  const [ours, theirs] = [await connectPool(url), await connectPool(url)];
  onTestFinished(async () => void (await Promise.all([ours.end(), theirs.end()])));
  const names = Array.from({ length: 3 * ours.options.max }, (_, index) => `build ${index}`);
  let finish = () => {};
  const finished = new Promise<void>((resolve) => (finish = resolve));
  let working = 0;
  const runs = names.map((name) =>
    runExclusively(ours, name, async () => {
      await ours.query("SELECT 1");
      working++;
      await finished;
    }),
  );
  await until("all to work", () => working === names.length);
  for (const pool of [ours, theirs]) expect(await runExclusively(pool, names[0], async () => {})).toBe(false);
  finish();
  expect(await Promise.all(runs)).not.toContain(false);

  await expect(runExclusively(ours, names[0], () => Promise.reject(new Error("failed")))).rejects.toThrow("failed");
  expect(await runExclusively(theirs, names[0], async () => {})).toBe(true);
  expect(ours.idleCount).toBe(ours.totalCount);
});
