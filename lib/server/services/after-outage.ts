import { setTimeout as sleep } from "node:timers/promises";
import type { Prisma } from "../generated/client";
import { isOutage } from "../outages";
import type { Runtime } from "./runtime";

const RETRY_MS = 2000;

/** Does `work` now or, if the database is away, in the background once it is back. It holds up no shutdown. */
export async function doOnceBack({ log }: Runtime, work: () => Promise<unknown>): Promise<void> {
  const isOver = (): Promise<boolean> =>
    work().then(
      () => true,
      (error: unknown) => {
        if (!isOutage(error)) log.error({ err: error }, "work that was put off failed");
        return !isOutage(error);
      },
    );
  const keepTrying = async (): Promise<void> => {
    do await sleep(RETRY_MS, undefined, { ref: false });
    while (!(await isOver()));
  };
  if (!(await isOver())) void keepTrying();
}

/** Attempts are there to stop a build that takes its process down. One that met an outage proves nothing. */
export function giveBackAttempt(runtime: Runtime, build: Prisma.BuildWhereInput): Promise<void> {
  const where = { ...build, attempts: { gt: 0 } };
  return doOnceBack(runtime, () => runtime.db.build.updateMany({ where, data: { attempts: { decrement: 1 } } }));
}
