import os from "node:os";
import path from "node:path";
import { MessageChannel, Worker } from "node:worker_threads";
import { type Endpoint, wrap } from "comlink";
import type { Host } from "../analysis/host";
import { type MeasuringThread, threadsWorthStarting } from "../analysis/measuring-threads";
import type { ThreadMeasurer } from "../analysis/thread-measurer";
import { whole } from "./environment";
import { nodeHost } from "./host";
import { packageRoot } from "./package-root";

function startMeasuringThread(): MeasuringThread {
  const { port1: ours, port2: theirs } = new MessageChannel();
  const worker = new Worker(path.join(packageRoot, "dist/measuring-thread.js"), {
    workerData: theirs,
    transferList: [theirs],
    // Flags of the program that uses us, such as --input-type, may not suit a thread.
    execArgv: [],
  });
  return {
    measurer: wrap<ThreadMeasurer>(ours as unknown as Endpoint),
    lost: new Promise((resolve) => worker.on("error", () => resolve()).on("exit", () => resolve())),
    stop() {
      ours.close();
      void worker.terminate();
    },
  };
}

/** For a process that does one analysis at a time. The server runs one on each core instead. */
export const threadedNodeHost: Host = {
  ...nodeHost,
  threads: {
    countFor: (bytes) =>
      whole(
        process.env,
        "CHUNKSCOPE_EXTRA_THREADS",
        Math.max(0, threadsWorthStarting(bytes, os.availableParallelism())),
        0,
      ),
    start: startMeasuringThread,
  },
};
