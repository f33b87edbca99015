/** Next adds the listener that it finds here, now and again on later requests, and its own if there is none. */
const REJECTION_LISTENER = Symbol.for("next.unhandledRejectionListener");

/**
 * Runs Next's start without two habits that it has no setting for: it logs how long its config took to load, and it
 * prints the trace of every stray error, which are the caller's to handle. Its warnings and errors still show.
 */
export async function quietly(start: () => Promise<void>): Promise<void> {
  Object.assign(globalThis, { [REJECTION_LISTENER]: () => {} });
  const ourListeners = process.listeners("uncaughtException");
  const { log } = console;
  let isStarting = true;
  // Next wraps `console.log` as it starts, so this one is switched off afterwards rather than put back.
  console.log = (...parts: unknown[]) => {
    if (!isStarting) log(...parts);
  };
  try {
    await start();
  } finally {
    isStarting = false;
    for (const listener of process.listeners("uncaughtException"))
      if (!ourListeners.includes(listener)) process.off("uncaughtException", listener);
  }
}
