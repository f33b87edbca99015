import { runExclusively } from "../database/advisory-lock";
import { applyRetention } from "../services/retention";
import type { Runtime } from "../services/runtime";
import { collectContents, COLLECTION_LOCK, purgeContents, removeAbandonedSpools } from "../storage/collect";

// A server that is restarted often must still get round to it.
const LATEST_FIRST_RUN_SECONDS = 60;

async function keepHouse(runtime: Runtime): Promise<void> {
  const { db, pool, log } = runtime;
  await runExclusively(pool, COLLECTION_LOCK, async () => {
    let builds = 0;
    for (const project of await db.project.findMany({
      where: { OR: [{ keepDays: { not: null } }, { keepCount: { not: null } }] },
    }))
      builds += await applyRetention(runtime, project);
    const expired = { where: { expiresAt: { lt: new Date() } } };
    await db.$transaction([
      db.share.deleteMany(expired),
      db.invitation.deleteMany(expired),
      db.session.deleteMany(expired),
      db.verification.deleteMany(expired),
    ]);
    const contents = await collectContents(runtime);
    if (builds && (await runtime.health.isShortOfSpace())) await purgeContents(runtime, null);
    if (builds || contents) log.info({ builds, contents }, "deleted what is no longer kept");
  });
  await removeAbandonedSpools();
}

/** Returns how to stop. */
export function startHousekeeping(runtime: Runtime): () => void {
  const { housekeepingSeconds } = runtime.config;
  const run = (): void =>
    void keepHouse(runtime).catch((error: unknown) => runtime.log.warn({ err: error }, "housekeeping failed"));
  const timers = [
    setTimeout(run, LATEST_FIRST_RUN_SECONDS * 1000),
    setInterval(run, Math.min(housekeepingSeconds * 1000, 2 ** 31 - 1)),
  ];
  return () => timers.forEach(clearTimeout);
}
