import type { Browser, BrowserContextOptions } from "playwright-core";
import { findBrowser } from "../../../node/find-browser";
import { InputError, messageOf } from "../../../util/input-error";
import { printNote } from "../../io/output";

const PHONE = "Pixel 7";
const DESKTOP = { viewport: { width: 1350, height: 940 } };

/** Playwright adds a log of calls, which may quote what was typed into a form. */
export const firstLineOf = (error: unknown): string =>
  messageOf(error)
    .split("\n")[0]
    .replace(/^\w+\.\w+: /, "")
    .replace(/\.$/, "");

async function importPlaywright(): Promise<typeof import("playwright-core")> {
  try {
    return await import("playwright-core");
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_MODULE_NOT_FOUND") throw error;
    throw new InputError(
      "measure drives a browser through Playwright. Install it beside Chunkscope: npm install playwright-core",
    );
  }
}

export async function launchBrowser(isMobile: boolean): Promise<{ browser: Browser; device: BrowserContextOptions }> {
  const { chromium, devices } = await importPlaywright();
  const launch = await findBrowser([chromium.executablePath()]);
  const device = isMobile ? devices[PHONE] : DESKTOP;
  // Chromium has no sandbox for root, nor in most containers.
  const canSandbox = process.getuid?.() !== 0;
  const sandboxed = canSandbox && (await chromium.launch({ ...launch, chromiumSandbox: true }).catch(() => null));
  if (sandboxed) return { browser: sandboxed, device };
  try {
    const browser = await chromium.launch(launch);
    if (canSandbox) printNote("The browser cannot use its sandbox here, and runs without it.");
    return { browser, device };
  } catch (error) {
    throw new InputError(
      `${launch.executablePath} does not start: ${firstLineOf(error)}. Set CHROMIUM_PATH to a Chrome or Chromium that does.`,
    );
  }
}

/** Rejects if the work takes longer. A page in an endless loop answers nothing, and Playwright would wait for ever. */
export async function within<T>(limitMs: number, what: string, work: Promise<T>): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const limit = new Promise<never>((_, reject) => {
    timer = setTimeout(
      () => reject(new Error(`${what} took more than ${Math.round(limitMs / 1000)} s (--timeout)`)),
      limitMs,
    );
  });
  try {
    return await Promise.race([work, limit]);
  } finally {
    clearTimeout(timer);
  }
}
