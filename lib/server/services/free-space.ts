import { setTimeout as sleep } from "node:timers/promises";
import { runExclusively } from "../database/advisory-lock";
import type { Project } from "../generated/client";
import { COLLECTION_LOCK, purgeContents } from "../storage/collect";
import { deleteInSteps } from "../storage/embedded-disk";
import type { Runtime } from "./runtime";

const RETRY_MS = 250;
const MOST_TRIES = 80;

/** Runs a deletion. If that is asked for, or the disk is short, the files that it leaves unused go too, at once. */
export async function deleteAndFree(
  runtime: Runtime,
  { teamId, purge }: { teamId: string; purge: boolean },
  deletion: () => Promise<unknown>,
): Promise<void> {
  await deletion();
  if (!purge && !(await runtime.health.isShortOfSpace())) return;
  for (let tries = 0; tries < MOST_TRIES; tries++) {
    if (await runExclusively(runtime.pool, COLLECTION_LOCK, () => purgeContents(runtime, teamId))) return;
    await sleep(RETRY_MS);
  }
  runtime.log.warn("a backup or housekeeping is running, so the files of what was deleted are collected later");
}

export async function deleteProject(runtime: Runtime, { id, teamId }: Project, purge: boolean): Promise<void> {
  // Its reports in one step could be more than the embedded database has room to log. They can be made again.
  if (!runtime.config.databaseUrl && (await runtime.health.isShortOfSpace()))
    await deleteInSteps(runtime, "StoredReport", `"buildId" IN (SELECT "id" FROM "Build" WHERE "projectId" = $1)`, id);
  await deleteAndFree(runtime, { teamId, purge }, () => runtime.db.project.deleteMany({ where: { id } }));
}
