import { isInputError } from "../../util/input-error";
import { runExclusively } from "../database/advisory-lock";
import { isOutOfSpace } from "../outages";
import { fileResultsFor, saveFileResults } from "./file-results";
import { storedFilesOf } from "./files";
import type { Runtime } from "./runtime";
import { saveReport, storable } from "./save-report";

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
