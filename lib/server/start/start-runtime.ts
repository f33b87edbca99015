import pino from "pino";
import { RateLimits } from "../access/rate-limits";
import type { Config } from "../config";
import { startEmbeddedPostgres } from "../database/embedded-postgres";
import { openDatabase } from "../database/open-database";
import { startQueue } from "../database/queue";
import { settle } from "../database/settings";
import { startHousekeeping } from "../jobs/housekeeping";
import { startWorking } from "../jobs/work";
import { createMetrics } from "../metrics";
import { newSecret } from "../secrets";
import { createAuth } from "../services/auth";
import { ensureFirstTeam } from "../services/installation";
import type { Runtime } from "../services/runtime";
import { Health } from "../storage/health";
import { openBlobStore } from "../storage/open-blob-store";
import { Threads } from "../threads/threads";
import type { Shutdown } from "./shutdown";

/** Starts the database, queue and threads. Each part registers its own end with `shutdown`. */
export async function startRuntime(config: Config, shutdown: Shutdown): Promise<Runtime> {
  const log = pino({
    level: config.logLevel,
    // An error's other fields can hold a query's values or a request's signature.
    serializers: { err: ({ name, message, stack, code }: NodeJS.ErrnoException) => ({ name, message, code, stack }) },
    timestamp: pino.stdTimeFunctions.isoTime,
  });
  // pg-boss does not wait for the query that ends a job, so a lost database would end the process. The sweep mends it.
  process.on("unhandledRejection", (error) => log.error({ err: error }, "work that nothing waits for failed"));
  let url = config.databaseUrl;
  if (!url) {
    const postgres = await startEmbeddedPostgres(config.dataDir, (message) => log.error(message));
    shutdown.add(postgres.stop);

    url = postgres.url;
  }

  const { db, pool, close } = await openDatabase(url);
  shutdown.add(close);
  await ensureFirstTeam(db);
  const blobs = await openBlobStore(config, pool);
  const threads = new Threads(config, blobs);
  shutdown.add(() => threads.close());
  const queue = await startQueue(pool, log);
  shutdown.add(() => queue.stop());

  const runtime: Runtime = {
    config,
    log,
    db,
    pool,
    blobs,
    health: new Health({ config, db, pool, blobs }, log),
    queue,
    threads,
    rateLimits: new RateLimits(config),
    metrics: createMetrics(db),
    auth: createAuth(db, config, await settle(pool, "auth", newSecret()), log),
  };
  shutdown.add(await startWorking(runtime));
  shutdown.add(startHousekeeping(runtime));
  return runtime;
}
