import type { Runtime } from "../runtime";
import { analyzeQueuedBuild, requeueAbandonedBuilds } from "../services/analysis";

const SWEEP_MS = 10_000;

/** Takes jobs from the queue, and sweeps for builds whose job was lost. Returns how to stop sweeping. */
export async function startWorking(runtime: Runtime): Promise<() => void> {
  const { queue, config, log } = runtime;
  for (let worker = 0; worker < config.threads; worker++)
    await queue.work("analyze", (buildId) => analyzeQueuedBuild(runtime, buildId));

  const sweep = (): Promise<void> =>
    requeueAbandonedBuilds(runtime).catch((error: unknown) => log.warn({ err: error }, "the sweep failed"));
  await sweep();
  const timer = setInterval(() => void sweep(), SWEEP_MS);
  return () => clearInterval(timer);
}
