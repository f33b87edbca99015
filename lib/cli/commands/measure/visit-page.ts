import { setTimeout as sleep } from "node:timers/promises";
import type { Browser, BrowserContextOptions, Page } from "playwright-core";
import { firstLineOf, within } from "./browser";
import { type CoverageEntry, type Profile, Recorder } from "./recorder";
import { type Download, RequestLog } from "./request-log";

/** The default export of the user's `--script`. */
export type Steps = (page: Page, about: { url: string }) => unknown;

export interface VisitSettings {
  browser: Browser;
  context: BrowserContextOptions;
  bodies: Map<string, Uint8Array>;
  limitMs: number;
  /** How long to go on watching once the page has settled. */
  waitMs: number;
  steps: Steps | undefined;
}

export interface PageRecord {
  /** Where the browser ended up. */
  url: URL;
  hasSettled: boolean;
  downloads: Download[];
  missing: string[];
  coverage: CoverageEntry[];
  profile: Profile;
}

/** Opens a page with a cold cache. Throws if it does not load. */
export async function visitPage(url: URL, settings: VisitSettings): Promise<PageRecord> {
  const { browser, bodies, limitMs, waitMs, steps } = settings;
  bodies.clear();
  // A service worker would fetch the whole app for its cache, and answer in the network's place.
  const context = await browser.newContext({ ...settings.context, serviceWorkers: "block", acceptDownloads: false });
  try {
    context.setDefaultTimeout(limitMs);
    const page = await context.newPage();
    const session = await context.newCDPSession(page);
    const log = new RequestLog(page, session, bodies, limitMs);
    const recorder = new Recorder(session);
    await session.send("Network.enable");
    await recorder.start();

    const deadline = Date.now() + limitMs;
    const response = await within(
      limitMs,
      "Loading it",
      page.goto(url.href, { waitUntil: "domcontentloaded", timeout: 0 }),
    );
    if (response && response.status() >= 400) throw new Error(`the server answered with status ${response.status()}`);
    // One image that never arrives holds back the load event, but not the visitor.
    const hasLoaded = await page.waitForLoadState("load", { timeout: Math.max(1, deadline - Date.now()) }).then(
      () => true,
      () => false,
    );
    const hasSettled = (await log.settle(deadline)) && hasLoaded;
    const landed = new URL(page.url());
    await sleep(waitMs);
    if (steps) {
      await within(limitMs, "Getting an answer from it", recorder.followNavigations());
      await within(limitMs, "The script", runSteps(steps, page, url));
    }
    if (hasSettled) await log.settle(Date.now() + limitMs);

    const recorded = await within(limitMs, "Getting an answer from it", recorder.finish());
    return { url: landed, hasSettled, downloads: await log.downloads(), missing: [...log.missing], ...recorded };
  } finally {
    await context.close();
  }
}

async function runSteps(steps: Steps, page: Page, url: URL): Promise<void> {
  try {
    await steps(page, { url: url.href });
  } catch (error) {
    throw new Error(`the script failed: ${firstLineOf(error)}`, { cause: error });
  }
}
