import type pg from "pg";
import type { Logger } from "pino";
import type { Auth } from "../access/access";
import type { RateLimits } from "../access/rate-limits";
import type { Config } from "../config";
import type { Queue } from "../database/queue";
import type { PrismaClient } from "../generated/client";
import type { Metrics } from "../metrics";
import type { BlobStore } from "../storage/blob-store";
import type { Health } from "../storage/health";
import type { Threads } from "../threads/threads";

/** The live parts of a server, which every service is given. */
export interface Runtime {
  config: Config;
  log: Logger;
  db: PrismaClient;
  pool: pg.Pool;
  blobs: BlobStore;
  health: Health;
  queue: Queue;
  threads: Threads;
  auth: Auth;
  rateLimits: RateLimits;
  metrics: Metrics;
}

// `serve` makes the runtime, and Next's bundles find it here. They import only its types, so no driver, pool or
// thread is ever bundled or made twice.
const KEY = Symbol.for("chunkscope.runtime");
const holder = globalThis as { [KEY]?: Runtime };

export function publishRuntime(runtime: Runtime): void {
  holder[KEY] = runtime;
}

export function getRuntime(): Runtime {
  if (!holder[KEY]) throw new Error("Start Chunkscope with `chunkscope serve` or `npm run dev`, not with `next`.");
  return holder[KEY];
}
