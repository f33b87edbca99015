import { wrap } from "comlink";
import { type Host, webHost } from "../analysis/host";
import { type MeasuringThread, threadsWorthStarting } from "../analysis/measuring-threads";
import type { ThreadMeasurer } from "../analysis/thread-measurer";

// Below this, handing the bytes over costs as much as it saves.
const SMALLEST_HANDED_OVER = 50_000;

export const browserHost: Host = {
  ...webHost,
  async decompress(bytes, compression, limit) {
    if (compression === "brotli") return (await import("./brotli")).decompressBrotli(bytes, limit);
    return webHost.decompress(bytes, compression, limit);
  },
};

function startMeasuringWorker(): MeasuringThread {
  const worker = new Worker(new URL("../../workers/measuring-worker.ts", import.meta.url), { type: "module" });
  const lost = new Promise<void>((resolve) => worker.addEventListener("error", () => resolve()));
  return { measurer: wrap<ThreadMeasurer>(worker), lost, stop: () => worker.terminate() };
}

/** A browser compresses on the thread that asks it to. This gives that a worker of its own, to run beside decoding. */
export function startThreadedHost(cores: number): Host {
  const worker = new Worker(new URL("../../workers/gzip-worker.ts", import.meta.url), { type: "module" });
  const gzip = wrap<Host["gzip"]>(worker);
  const lost = new Promise<null>((resolve) => worker.addEventListener("error", () => resolve(null)));
  return {
    ...browserHost,
    threads: {
      countFor: (bytes) => threadsWorthStarting(bytes, cores),
      start: startMeasuringWorker,
    },
    gzip: async (bytes) =>
      (bytes.length >= SMALLEST_HANDED_OVER && (await Promise.race([gzip(bytes), lost]))) || webHost.gzip(bytes),
  };
}
