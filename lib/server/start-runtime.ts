import pino from "pino";
import { createAuth } from "./auth";
import type { Config } from "./config";
import { startEmbeddedPostgres } from "./database/embedded-postgres";
import { openDatabase } from "./database/open-database";
import { startQueue } from "./jobs/queue";
import { Threads } from "./jobs/threads";
import { startWorking } from "./jobs/work";
import type { Runtime } from "./runtime";
import { ensureFirstTeam, secretNamed } from "./services/installation";
import type { Shutdown } from "./shutdown";
import { PostgresBlobStore } from "./storage/postgres-blob-store";

/** Starts the database, queue and threads. Each part registers its own end with `shutdown`. */
export async function startRuntime(config: Config, shutdown: Shutdown): Promise<Runtime> {
  const log = pino({ level: config.logLevel, timestamp: pino.stdTimeFunctions.isoTime });
  let url = config.databaseUrl;
  if (!url) {
    const postgres = await startEmbeddedPostgres(config.dataDir, (message) => log.error(message));
    shutdown.add(postgres.stop);

    url = postgres.url;
  }

  const { db, pool, close } = await openDatabase(url);
  shutdown.add(close);
  await ensureFirstTeam(db);
  const blobs = new PostgresBlobStore(pool);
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
    queue,
    threads,
    auth: createAuth(db, config, await secretNamed(db, "auth")),
  };
  shutdown.add(await startWorking(runtime));
  return runtime;
}
