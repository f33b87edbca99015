import { setTimeout as sleep } from "node:timers/promises";
import { runExclusively } from "../database/advisory-lock";
import { COLLECTION_LOCK, purgeContents } from "../storage/collect";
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
