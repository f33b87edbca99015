import { isInputError } from "../../util/input-error";
import { runExclusively } from "../database/advisory-lock";
import { isOutage, isOutOfSpace } from "../outages";
import type { PackedReport } from "../threads/packed-report";
import { doOnceBack, giveBackAttempt } from "./after-outage";
import { fileResultsFor, saveFileResults } from "./file-results";
import { storedFilesOf } from "./files";
import type { Runtime } from "./runtime";
import { type FailedTarget, saveReports, storable } from "./save-report";

export const MOST_ATTEMPTS = 4;
export const LOCK_PREFIX = "analyze:";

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
      await makeReports(runtime, buildId, "background");
      await doOnceBack(runtime, () => runtime.queue.add("brotli", buildId));
    } catch (error) {
      runtime.health.noteFailure(error);
      if (isOutage(error)) await giveBackAttempt(runtime, { id: buildId, status: "queued" });
      if (isOutOfSpace(error)) return fail("The server ran out of disk space. Free some, then retry.");
      if (!isInputError(error)) throw error;
      await fail(error.message);
    }
  });
}

/** Analyses each target of a build's stored files, and replaces all that is derived from them in one transaction. */
export async function makeReports(
  runtime: Runtime,
  buildId: string,
  pool: "background" | "interactive",
): Promise<void> {
  const started = performance.now();
  const project = await runtime.db.project.findFirst({ where: { builds: { some: { id: buildId } } } });
  const input = {
    files: await storedFilesOf(runtime, buildId),
    publicKey: project?.publicKey ?? undefined,
    earlier: await fileResultsFor(runtime, buildId),
  };
  const analyze = async (target?: string): Promise<PackedReport> => {
    const report = await runtime.threads.run(pool, "analyze", { ...input, target });
    await saveFileResults(runtime, buildId, report.fresh);
    return report;
  };

  const reports = [await analyze()];
  const failed: FailedTarget[] = [];
  for (const { name } of reports[0].targets) {
    if (name === reports[0].target) continue;
    try {
      reports.push(await analyze(name));
    } catch (error) {
      // A server bundle that is past a limit must not cost the browser's report.
      if (!isInputError(error)) throw error;
      failed.push({ name, error: error.message });
    }
  }
  await saveReports(runtime, buildId, reports, failed);
  runtime.metrics.analysisSeconds.observe((performance.now() - started) / 1000);
  runtime.log.info({ build: buildId, ms: Math.round(performance.now() - started) }, "analysed a build");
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
