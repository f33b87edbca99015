import { setTimeout as sleep } from "node:timers/promises";
import { isOutage } from "../outages";
import { doOnceBack } from "../services/after-outage";
import { analyzeQueuedBuild, requeueAbandonedBuilds } from "../services/analysis";
import { measureBrotli } from "../services/brotli";
import { queueOutdatedBuilds, renewBuild } from "../services/renewal";
import type { Runtime } from "../services/runtime";

const SWEEP_MS = 10_000;

/** Takes jobs from the queue, and sweeps for builds whose job was lost or whose sizes are old. Returns how to stop sweeping. */
export async function startWorking(runtime: Runtime): Promise<() => void> {
  const { queue, config, log } = runtime;
  for (let worker = 0; worker < config.threads; worker++)
    await queue.work("analyze", (buildId) => analyzeQueuedBuild(runtime, buildId));

  // One at a time, and beside the workers above, so that an upload never waits behind them.
  if (config.threads) await queue.work("renew", (buildId) => renewBuild(runtime, buildId));

  // Unlike an analysis, this is not waited for at shutdown: it goes back into the queue.
  const stopping = new AbortController();
  const { signal } = stopping;
  const measure = async (buildId: string): Promise<void> => {
    try {
      await measureBrotli(runtime, buildId, signal);
    } catch (error) {
      if (!signal.aborted && !isOutage(error)) throw error;
      // No sweep looks for these, so the job queues itself again.
      await sleep(SWEEP_MS, undefined, { signal }).catch(() => {});
      await doOnceBack(runtime, () => queue.add("brotli", buildId));
    }
  };
  if (config.threads) await queue.work("brotli", measure);

  const sweep = (): Promise<void> =>
    requeueAbandonedBuilds(runtime)
      .then(() => queueOutdatedBuilds(runtime))
      .catch((error: unknown) => log.warn({ err: error }, "the sweep failed"));
  await sweep();
  const timer = setInterval(() => void sweep(), SWEEP_MS);
  return () => {
    clearInterval(timer);
    stopping.abort();
  };
}
