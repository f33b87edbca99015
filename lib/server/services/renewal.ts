// After an upgrade, lists and charts would mix the sizes of two analysers until someone had opened every build.
import { ANALYZER_VERSION } from "../../report/types";
import { isInputError } from "../../util/input-error";
import { runExclusively } from "../database/advisory-lock";
import { isOutage } from "../outages";
import { giveBackAttempt } from "./after-outage";
import { MOST_ATTEMPTS } from "./analysis";
import { remakeReports } from "./reports";
import type { Runtime } from "./runtime";

const LOCK_PREFIX = "renew:";
const BATCH = 100;
const AWAITING_RENEWAL = {
  status: "ready",
  analyzerVersion: { lt: ANALYZER_VERSION },
  attempts: { lt: MOST_ATTEMPTS },
} as const;

/** Queues the newest of the builds that an older analyser measured. */
export async function queueOutdatedBuilds({ db, queue }: Runtime): Promise<void> {
  const builds = await db.build.findMany({
    where: AWAITING_RENEWAL,
    select: { id: true },
    orderBy: { sequence: "desc" },
    take: BATCH,
  });
  for (const { id } of builds) await queue.add("renew", id);
  if (builds.length) queue.wake();
}

/** A build stays ready throughout. One that cannot be renewed keeps its old sizes, and is tried again when opened. */
export async function renewBuild(runtime: Runtime, buildId: string): Promise<void> {
  const { db, pool, log } = runtime;
  await runExclusively(pool, LOCK_PREFIX + buildId, async () => {
    const where = { id: buildId, ...AWAITING_RENEWAL };
    const { count } = await db.build.updateMany({ where, data: { attempts: { increment: 1 } } });
    if (!count) return;
    try {
      await remakeReports(runtime, buildId, "background");
    } catch (error) {
      if (isOutage(error)) await giveBackAttempt(runtime, where);
      if (!isInputError(error)) throw error;
      await db.build.updateMany({ where, data: { attempts: MOST_ATTEMPTS } });
      log.warn({ build: buildId }, "a build could not be analysed again");
    }
  });
}
