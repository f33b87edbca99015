import { isInputError } from "../../formats/input-error";
import { runExclusively } from "../database/advisory-lock";
import type { PackedReport } from "../jobs/tasks";
import type { Runtime } from "../runtime";
import { storedFilesOf } from "./files";
import { baseName } from "../../formats/paths";
import { isOutOfSpace } from "../outages";
import { fileResultsFor, saveFileResults } from "./file-results";

const MOST_ATTEMPTS = 4;
const LOCK_PREFIX = "analyze:";

/** Makes a queued build ready or failed. If this is interrupted, the build stays queued and is swept up again. */
export async function analyzeQueuedBuild(runtime: Runtime, buildId: string): Promise<void> {
  const { db, pool, log } = runtime;
  const fail = async (error: string): Promise<void> => {
    await db.build.updateMany({
      where: { id: buildId, status: "queued" },
      data: { status: "failed", error: storable(error) },
    });
    log.warn({ build: buildId }, "a build failed");
  };
  await runExclusively(pool, LOCK_PREFIX + buildId, async () => {
    const [build] = await db.build.updateManyAndReturn({
      where: { id: buildId, status: "queued" },
      data: { attempts: { increment: 1 } },
    });
    if (!build) return;
    if (build.attempts > MOST_ATTEMPTS)
      return fail(`The analysis was interrupted ${MOST_ATTEMPTS} times. The server's log has the cause.`);
    try {
      await makeReport(runtime, buildId, "background");
      await runtime.queue.add("brotli", buildId);
    } catch (error) {
      if (isOutOfSpace(error)) return fail("The server ran out of disk space. Free some, then retry.");
      if (!isInputError(error)) throw error;
      await fail(error.message);
    }
  });
}

/** Analyses a build's stored files, and replaces all that is derived from them in one transaction. */
export async function makeReport(
  runtime: Runtime,
  buildId: string,
  pool: "background" | "interactive",
): Promise<Uint8Array> {
  const started = performance.now();
  const project = await runtime.db.project.findFirst({ where: { builds: { some: { id: buildId } } } });
  const files = await storedFilesOf(runtime, buildId);
  runtime.threads.requireRoomFor(files);
  const report = await runtime.threads.run(pool, "analyze", {
    files,
    publicKey: project?.publicKey ?? undefined,
    earlier: await fileResultsFor(runtime, buildId),
  });
  await saveFileResults(runtime, buildId, report.fresh);
  await saveReport(runtime, buildId, report);
  runtime.metrics.analysisSeconds.observe((performance.now() - started) / 1000);
  runtime.log.info({ build: buildId, ms: Math.round(performance.now() - started) }, "analysed a build");
  return report.data;
}

/** Postgres takes neither NUL nor half of a surrogate pair, and maps can hold both. */
const storable = (text: string): string => text.toWellFormed().replaceAll("\0", "\ufffd");

async function saveReport(
  { db }: Runtime,
  buildId: string,
  { analyzerVersion, hasSignatures, totals, initial, files, packages, ...report }: PackedReport,
): Promise<void> {
  const copies = packages.flatMap(({ name, copies: all }) =>
    all.map((copy, index) => ({ ...copy, name: storable(name).slice(0, 500), index })),
  );
  const data = report.data as Uint8Array<ArrayBuffer>;
  await db.$transaction(async (transaction) => {
    const { count } = await transaction.build.updateMany({
      where: { id: buildId },
      data: {
        status: "ready",
        error: null,
        ...totals,
        initialBytes: initial?.bytes ?? null,
        initialGzip: initial?.gzip ?? null,
      },
    });
    if (!count) return;
    await transaction.storedReport.upsert({
      where: { buildId },
      create: { buildId, analyzerVersion, hasSignatures, data },
      update: { analyzerVersion, hasSignatures, data, imports: null },
      select: { buildId: true },
    });
    await transaction.federationFacts.deleteMany({ where: { buildId } });
    if (report.federation)
      await transaction.federationFacts.create({
        data: {
          buildId,
          name: storable(report.federation.name).slice(0, 500),
          facts: JSON.stringify(report.federation),
        },
      });
    await transaction.shippedFile.deleteMany({ where: { buildId } });
    await transaction.packageCopy.deleteMany({ where: { buildId } });
    // One statement over arrays is over ten times as fast as `createMany`.
    await transaction.$executeRaw`
      INSERT INTO "ShippedFile" ("buildId", "path", "kind", "load", "bytes", "gzip", "name", "debugId")
      SELECT ${buildId}, * FROM unnest(${files.map((file) => storable(file.path).slice(0, 600))}::text[], ${files.map((file) => file.kind)}::text[],
        ${files.map((file) => file.load)}::text[], ${files.map((file) => file.bytes)}::float8[], ${files.map((file) => file.gzip)}::float8[],
        ${files.map((file) => storable(baseName(file.path)).slice(0, 600))}::text[], ${files.map((file) => file.debugId ?? null)}::text[])
      ON CONFLICT DO NOTHING`;
    await transaction.$executeRaw`
      INSERT INTO "PackageCopy" ("buildId", "name", "index", "version", "bytes", "gzip")
      SELECT ${buildId}, * FROM unnest(${copies.map((copy) => copy.name)}::text[], ${copies.map((copy) => copy.index)}::int[],
        ${copies.map((copy) => copy.version)}::text[], ${copies.map((copy) => copy.bytes)}::float8[], ${copies.map((copy) => copy.gzip)}::float8[])
      ON CONFLICT DO NOTHING`;
  });
}

/** Queues every unfinished build again. The queue drops repeats of a waiting job, and the lock those of a running one. */
export async function requeueAbandonedBuilds({ db, queue }: Runtime): Promise<void> {
  for (const { id } of await db.build.findMany({
    where: { status: "queued" },
    select: { id: true },
    orderBy: { sequence: "asc" },
    take: 200,
  })) {
    await queue.add("analyze", id);
  }
  queue.wake();
}
