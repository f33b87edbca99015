import type pg from "pg";
import PgBoss from "pg-boss";
import type { Logger } from "pino";
import type { Prisma } from "../generated/client";
import { isOutage } from "../outages";
import { runInTurn } from "./advisory-lock";
import { explainRefusal } from "./start-faults";

const JOB_NAMES = ["analyze", "brotli", "renew"] as const;
export type JobName = (typeof JOB_NAMES)[number];

export interface Queue {
  /** Queues a job for a build unless the same one is waiting. Within `transaction`, it is committed with it. */
  add(name: JobName, buildId: string, transaction?: Prisma.TransactionClient): Promise<void>;
  /** Tells this process's workers to look now. Other processes find the job when they next poll. */
  wake(): void;
  work(name: JobName, handle: (buildId: string) => Promise<void>): Promise<void>;
  /** Takes no more jobs, and waits a while for those that are running. */
  stop(): Promise<void>;
}

const DRAIN_MS = 25_000;
const JOB_HOURS = 6;

export async function startQueue(pool: pg.Pool, log: Logger): Promise<Queue> {
  const boss = new PgBoss({
    db: { executeSql: (text, values) => pool.query(text, values) },
    schedule: false,
    deleteAfterDays: 1,
  });
  boss.on("error", (error) => log.warn({ cause: error.message }, "the queue could not reach the database"));
  // pg-boss looks for its schema before it takes its own lock. It forgives the loser of that race only if the error
  // says "already exists", and Postgres may as well report a duplicate key, or answer in another language.
  await runInTurn(pool, "start-queue", async () => {
    await boss.start();
    // No retries here: the sweep queues again whatever is still unfinished, however its job ended.
    for (const name of JOB_NAMES)
      await boss.createQueue(name, { name, policy: "short", retryLimit: 0, expireInHours: JOB_HOURS });
  }).catch(async (error: unknown) => Promise.reject(await explainRefusal(pool, error)));

  const workerIds: string[] = [];
  const wake = (): void => workerIds.forEach((id) => boss.notifyWorker(id));
  return {
    async add(name, buildId, transaction) {
      const db = transaction && {
        executeSql: async (text: string, values: unknown[]) => ({
          rows: await transaction.$queryRawUnsafe<unknown[]>(text, ...values.map(asParameter)),
        }),
      };
      await boss.send(name, { buildId }, { singletonKey: buildId, ...(db && { db }) });
    },
    wake,
    async work(name, handle) {
      const id = await boss.work<{ buildId: string }>(name, { pollingIntervalSeconds: 1 }, async ([job]) => {
        await handle(job.data.buildId)
          .catch((error: unknown) => {
            const facts = { err: error, job: name, build: job.data.buildId };
            if (isOutage(error)) log.warn(facts, "a job met an outage, and will be done again");
            else log.error(facts, "a job failed");
          })
          .finally(wake);
      });
      workerIds.push(id);
    },
    stop: () => boss.stop({ graceful: true, wait: true, close: false, timeout: DRAIN_MS }),
  };
}

/** What `pg` would make of the value; Prisma's raw queries are stricter. */
function asParameter(value: unknown): unknown {
  if (value === undefined || value === null) return null;
  return typeof value === "object" ? JSON.stringify(value) : value;
}
