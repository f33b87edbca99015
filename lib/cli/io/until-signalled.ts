import { Shutdown } from "../../server/start/shutdown";
import { printNote } from "./output";

/** Starts a service, and stops all of it on a signal or if the start fails. Ends the process when it is done. */
export async function runUntilSignalled(start: (shutdown: Shutdown) => Promise<void>): Promise<void> {
  const shutdown = new Shutdown();
  // Listening from the first moment, so that an early Ctrl-C cannot leave the database running.
  const signalled = new Promise<void>((resolve) => {
    for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.on(signal, () => resolve());
  });
  try {
    await start(shutdown);
    await signalled;
    if (process.stderr.isTTY) printNote("Stopping…");
  } finally {
    await shutdown.run();
  }
  process.exit(0);
}
