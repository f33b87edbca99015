import { randomBytes } from "node:crypto";
import fs from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { chunk, filesOf } from "./support/fixtures";
import { outsidePostgres } from "./support/postgres";
import { outsideS3 } from "./support/s3";
import {
  archiveOf,
  type ProcessOptions,
  type Server,
  startServer,
  startWorker,
  stopProcess,
  tempFolder,
  until,
} from "./support/server";

const slug = "app";
const small = (version = 1) => filesOf(chunk("main.js", ["src/a.js", `a=${version};`]));
const noise = (bytes: number) => filesOf({ "noise.bin": randomBytes(bytes), "a.js": "a" });

async function serve(env: Record<string, string>, options: ProcessOptions = {}) {
  const spools = tempFolder();
  const starting = startServer({ env: { TMPDIR: spools, ...env }, ...options });
  // Registered before it has started, as the test may fail meanwhile.
  onTestFinished(async () => {
    await (await starting.catch(() => null))?.dispose();
    fs.rmSync(spools, { recursive: true });
  });
  const server = await starting;
  await server.fetch("/projects", { method: "POST", body: JSON.stringify({ slug }) });
  return { ...server, isReceiving: () => fs.readdirSync(spools).some((name) => name.startsWith("chunkscope-upload-")) };
}

async function work(env: Record<string, string>) {
  const worker = await startWorker(env);
  onTestFinished(async () => void (await stopProcess(worker)));
  return worker;
}

const statusesOn = async (server: Server) =>
  (await server.call("GET /projects/{slug}/builds", { slug })).items.map(({ status }) => status);
const allReady = (server: Server) =>
  until("the builds", async () => (await statusesOn(server)).every((status) => status === "ready"));

/** Sends half of an upload, and the rest when told to. */
async function halfUpload(server: Awaited<ReturnType<typeof serve>>) {
  const bytes = new Uint8Array(await (await archiveOf(noise(100_000))).arrayBuffer());
  const { readable, writable } = new TransformStream();
  const [writer, hangUp] = [writable.getWriter(), new AbortController()];
  void writer.write(bytes.subarray(0, 50_000)).catch(() => {});
  const answer = server
    .call("POST /projects/{slug}/builds", { slug, body: readable, signal: hangUp.signal })
    .catch(() => null);
  await until("the upload to begin", server.isReceiving);
  return { answer, hangUp, finish: () => writer.write(bytes.subarray(50_000)).then(() => writer.close()) };
}

test("an upload that is hung up on or killed leaves no build, and SIGTERM lets one finish", async () => {
  const env = { DATABASE_URL: (await outsidePostgres()).url };
  const first = await serve(env);
  (await halfUpload(first)).hangUp.abort();
  await until("the spool to go", () => !first.isReceiving());
  const killed = await halfUpload(first);
  await first.stop("SIGKILL");
  expect(await killed.answer).toBeNull();

  const second = await serve(env);
  expect(await statusesOn(second)).toEqual([]);
  const drained = await halfUpload(second);
  const stopped = second.stop("SIGTERM");
  await until("the server to drain", () =>
    second.fetch("/health").then(
      ({ ok }) => !ok,
      () => true,
    ),
  );
  await drained.finish();
  expect(await drained.answer).toMatchObject({ project: slug });
  expect(await stopped).toBe(0);

  const third = await serve(env);
  await allReady(third);
  expect(await statusesOn(third)).toEqual(["ready"]);
});

test("servers that start together on an empty database all come up", async () => {
  const postgres = await outsidePostgres();
  // pg-boss takes this lock once it has seen that its schema is missing. Held here, it lines the servers up there.
  const key = `('x' || encode(sha224((current_database() || '.pgboss.pgboss')::bytea), 'hex'))::bit(64)::bigint`;
  const sql = await postgres.connect();
  await sql.query(`SELECT pg_advisory_lock(${key})`);
  const release = async () => {
    // The second may wait for the first instead of for us. A wait for the migrations' lock does not count.
    await until("both servers to wait", async () => {
      const waiting = await sql.query(`
        SELECT pg_backend_pid() = ANY(pg_blocking_pids(pid)) AS "isForUs" FROM pg_stat_activity
        WHERE wait_event = 'advisory' AND query NOT LIKE '%xact_lock($1)%'`);
      return waiting.rows.length === 2 && waiting.rows.some(({ isForUs }) => isForUs);
    });
    await sql.query("SELECT pg_advisory_unlock_all()");
  };
  const env = { DATABASE_URL: postgres.url };
  const [first, second] = await Promise.all([serve(env), serve(env), release()]);
  expect(await first.upload(slug, small(1))).toMatchObject({ status: "ready" });
  expect(await second.upload(slug, small(2))).toMatchObject({ status: "ready" });
});

test("two servers and two workers on S3 lose nothing when one of each is killed in mid-work", async () => {
  const [postgres, s3] = [await outsidePostgres(), await outsideS3()];
  const env = { DATABASE_URL: postgres.url, ...s3.env };
  const [doomed, survivor] = await Promise.all([1, 2].map(() => serve({ ...env, CHUNKSCOPE_THREADS: "0" })));
  const doomedWorker = await work(env);

  // The lock stops the first analysis just before it commits.
  const sql = await postgres.connect();
  await sql.query('BEGIN; LOCK "StoredReport" IN EXCLUSIVE MODE');
  const send = async (server: Server, version: number) =>
    server.call("POST /projects/{slug}/builds", { slug, body: await archiveOf(small(version)) });
  const builds = await Promise.all([1, 2, 3, 4, 5, 6].map((version) => send(version % 2 ? doomed : survivor, version)));
  await until("an analysis", async () => (await sql.query("SELECT FROM pg_locks WHERE NOT granted")).rowCount);
  await work(env);
  await Promise.all([stopProcess(doomedWorker, "SIGKILL"), doomed.stop("SIGKILL")]);
  await sql.query("COMMIT");

  await allReady(survivor);
  for (const [index, { id }] of builds.entries()) {
    expect(await (await survivor.fetch(`/builds/${id}/files/main.js`)).text()).toContain(`a=${index + 1};`);
    expect((await survivor.call("GET /builds/{id}/report", { id })).files[0].modules).toMatchObject([
      { path: "src/a.js" },
    ]);
  }
  expect(s3.objects().length).toBeGreaterThan(6);
  expect((await sql.query('SELECT FROM "BlobPart"')).rowCount).toBe(0);
});

test("a database restart and full disks end in a ready build, or a refusal or failure that says why", async () => {
  const postgres = await outsidePostgres();
  const server = await serve({ DATABASE_URL: postgres.url }, { fileBlocks: 2000 });
  const refusal = { status: 507, message: expect.stringContaining("out of disk space") };
  await expect(server.upload(slug, noise(5e6))).rejects.toMatchObject(refusal);

  const sql = await postgres.connect();
  await sql.query("CREATE FUNCTION no_room() RETURNS trigger AS 'BEGIN RAISE disk_full; END' LANGUAGE plpgsql");
  const fill = (table: string) =>
    sql.query(`CREATE TRIGGER no_room BEFORE INSERT ON "${table}" EXECUTE FUNCTION no_room()`);
  for (const table of ["BlobPart", "UploadedFile"]) {
    await fill(table);
    await expect(server.upload(slug, small())).rejects.toMatchObject(refusal);
    await sql.query(`DROP TRIGGER no_room ON "${table}"`);
  }
  expect(await statusesOn(server)).toEqual([]);
  await fill("StoredReport");
  await expect(server.upload(slug, small())).rejects.toThrow("could not be analysed. The server ran out of disk space");
  const [build] = (await server.call("GET /projects/{slug}/builds", { slug })).items;
  await sql.query('DROP TRIGGER no_room ON "StoredReport"');

  await sql.query('BEGIN; LOCK "StoredReport" IN EXCLUSIVE MODE');
  await server.call("POST /builds/{id}/retry", { id: build.id });
  await until("the analysis", async () => (await sql.query("SELECT FROM pg_locks WHERE NOT granted")).rowCount);
  // An immediate shutdown, after which it is started again and recovers from its log.
  process.kill(parseInt(fs.readFileSync(`${postgres.folder}/postgres/data/postmaster.pid`, "utf8")), "SIGQUIT");
  await until("the build", async () => (await statusesOn(server).catch(() => []))[0] === "ready");
  expect(server.child.exitCode).toBeNull();
});

test("each limit refuses by name, and an analysis that runs out of memory fails alone", async () => {
  const server = await serve({
    CHUNKSCOPE_MAX_UPLOAD_MB: "8",
    CHUNKSCOPE_MAX_UNPACKED_MB: "60",
    CHUNKSCOPE_MAX_FILES: "5",
    CHUNKSCOPE_MAX_MAP_NESTING: "1",
    CHUNKSCOPE_MAX_MAPPINGS: "1000",
    CHUNKSCOPE_MAX_ANALYSIS_MEMORY_MB: "64",
    CHUNKSCOPE_MAX_REQUESTS_PER_MINUTE: "40",
  });
  await expect(server.upload(slug, filesOf({ "zeros.bin": new Uint8Array(61e6) }))).rejects.toThrow("MAX_UNPACKED_MB");
  await expect(server.upload(slug, filesOf({ a: "", b: "", c: "", d: "", e: "", f: "" }))).rejects.toThrow("MAX_FILES");
  await expect(server.upload(slug, noise(9e6))).rejects.toThrow("MAX_UPLOAD_MB");
  const ofUnknownLength = (await archiveOf(noise(30e6))).stream();
  await expect(server.call("POST /projects/{slug}/builds", { slug, body: ofUnknownLength })).rejects.toThrow(
    "MAX_UPLOAD_MB",
  );

  const map = { version: 3, sources: ["a.js"], names: [], mappings: "AAAA" };
  const nested = (inner: object) => ({ version: 3, sections: [{ offset: { line: 0, column: 0 }, map: inner }] });
  const { id } = await server.upload(
    slug,
    filesOf({
      "a.js": "a",
      "a.js.map": nested(nested(map)),
      "b.js": "b",
      "b.js.map": { ...map, mappings: "AAAA;".repeat(1001) },
    }),
  );
  expect(JSON.stringify((await server.call("GET /builds/{id}/report", { id })).findings)).toMatch(
    /^(?=.*MAX_MAP_NESTING)(?=.*MAX_MAPPINGS)/,
  );

  const manySources = { ...map, sources: Array.from({ length: 1_500_000 }, (_, index) => `s${index}.js`) };
  for (const contents of [{ "huge.js": new Uint8Array(40e6) }, { "a.js": "a", "a.js.map": manySources }] as const)
    await expect(server.upload(slug, filesOf(contents))).rejects.toThrow(
      /could not be analysed.*MAX_ANALYSIS_MEMORY_MB/,
    );
  // Stats as large as the script that was refused are streamed.
  const modules = Array.from({ length: 400 }, (_, index) => ({
    name: `./${index}.js`,
    size: 1,
    chunks: [0],
    source: "x".repeat(1e5),
  }));
  const stats = { assets: [{ name: "a.js", size: 400 }], chunks: [{ id: 0, files: ["a.js"] }], modules };
  const streamed = await server.upload(slug, filesOf({ "stats.json": `> npm run build\n${JSON.stringify(stats)}` }));
  expect((await server.call("GET /builds/{id}/report", { id: streamed.id })).files[0].modules).toHaveLength(400);

  const answers = await Promise.all(Array.from({ length: 45 }, () => server.fetch("/projects")));
  expect(Number(answers.find(({ status }) => status === 429)?.headers.get("retry-after"))).toBeGreaterThan(0);
  expect((await server.fetch("/health")).ok).toBe(true);
});

test("an analysis that hangs fails at the time limit, and can be retried", async () => {
  const postgres = await outsidePostgres();
  const env = { DATABASE_URL: postgres.url };
  const server = await serve({ ...env, CHUNKSCOPE_THREADS: "0" });
  const { id } = await server.call("POST /projects/{slug}/builds", { slug, body: await archiveOf(small()) });
  const sql = await postgres.connect();
  await sql.query('BEGIN; LOCK "BlobPart"');
  const impatient = await work({ ...env, CHUNKSCOPE_MAX_ANALYSIS_SECONDS: "1" });
  expect(await until("the failure", async () => (await server.call("GET /builds/{id}", { id })).error)).toContain(
    "MAX_ANALYSIS_SECONDS",
  );
  await sql.query("COMMIT");
  await stopProcess(impatient);
  await work(env);
  await server.call("POST /builds/{id}/retry", { id });
  await allReady(server);
});
