import { setTimeout as sleep } from "node:timers/promises";
import type { CDPSession, Page, Request } from "playwright-core";
import type { VisitRequest } from "../../../report/visit";
import { withoutQuery } from "../../../util/paths";
import { within } from "./browser";

/** A document, script or style sheet as it arrived. `url` and `initiator` are whole URLs. */
export interface Download extends Omit<VisitRequest, "file" | "unusedBytes"> {
  code: { kind: "js" | "css"; body: Uint8Array; mapHeader: string | undefined } | null;
}

interface Stack {
  callFrames: { url: string }[];
  parent?: Stack;
}

const QUIET_MS = 500;
const POLL_MS = 50;
// A request for data that stays open for longer is taken for a long poll or a stream, which never ends.
const LONGEST_AWAITED_DATA_MS = 5000;
const CODE_TYPES = ["document", "script", "stylesheet"];
const DATA_TYPES = ["fetch", "xhr"];
const SCRIPT_TYPE = /(java|ecma)script/i;
const STYLE_TYPE = /^text\/css/i;

function callerIn(stack: Stack | undefined): string | undefined {
  return stack && (stack.callFrames.find(({ url }) => url.startsWith("http"))?.url ?? callerIn(stack.parent));
}

/** A prefetch has no type of its own, so there the server's word counts. */
function kindOf(request: Request, contentType: string = ""): "js" | "css" | null {
  const type = request.resourceType();
  const mayBeCode = type === "other" || type === "prefetch";
  if (type === "script" || (mayBeCode && SCRIPT_TYPE.test(contentType))) return "js";
  return type === "stylesheet" || (mayBeCode && STYLE_TYPE.test(contentType)) ? "css" : null;
}

/** Watches what a page, its frames and its workers ask for. */
export class RequestLog {
  /** Code that was asked for and did not arrive. */
  readonly missing = new Set<string>();
  private readonly started = new Map<Request, { at: number; isEarly: boolean }>();
  private readonly open = new Set<Request>();
  private readonly finished: Promise<Download | null>[] = [];
  private readonly initiators = new Map<string, string>();
  private lastCode = Date.now();
  private lastActivity = Date.now();
  private isEarly = true;

  constructor(
    private readonly page: Page,
    session: CDPSession,
    private readonly bodies: ReadonlyMap<string, Uint8Array>,
    private readonly limitMs: number,
  ) {
    session.on("Network.requestWillBeSent", ({ request, initiator }) => {
      const from = callerIn(initiator.stack) ?? initiator.url;
      if (from && !this.initiators.has(request.url)) this.initiators.set(request.url, from);
    });
    const context = page.context();
    context.on("request", (request) => {
      this.started.set(request, { at: Date.now(), isEarly: this.isEarly });
      this.open.add(request);
      this.noteActivity(request);
    });
    context.on("requestfinished", (request) => {
      this.open.delete(request);
      this.noteActivity(request);
      this.finished.push(this.describe(request).catch((error: Error) => this.noteMissing(request, error.message)));
    });
    context.on("requestfailed", (request) => {
      this.open.delete(request);
      this.noteMissing(request, request.failure()?.errorText);
    });
  }

  /** Waits until the network is quiet and the page idle. Whatever is asked for from then on is not initial. */
  async settle(deadline: number): Promise<boolean> {
    let isSettled = false;
    while (!isSettled && Date.now() < deadline) {
      await sleep(POLL_MS);
      if (!this.isQuiet()) continue;
      // A busy page may be about to ask for more. If it has just navigated there is no answer, and more requests.
      const idle = this.page.evaluate("new Promise((done) => requestIdleCallback(() => done(), { timeout: 1000 }))");
      await within(deadline - Date.now(), "The page", idle).catch(() => {});
      await sleep(POLL_MS);
      isSettled = this.isQuiet();
    }
    this.isEarly = false;
    return isSettled;
  }

  /** In the order in which they started. A URL that was asked for again counts once, as a cache would have it. */
  async downloads(): Promise<Download[]> {
    const all = (await Promise.all(this.finished))
      .filter((each) => each !== null)
      .sort((a, b) => a.startMs - b.startMs);
    const first = new Map<string, Download>();
    const zero = all[0]?.startMs ?? 0;
    const since = (time: number): number => Math.round((time - zero) * 10) / 10;
    for (const each of all) {
      const earlier = first.get(each.url);
      if (earlier) earlier.isInitial ||= each.isInitial;
      else
        first.set(each.url, {
          ...each,
          startMs: since(each.startMs),
          firstByteMs: since(each.firstByteMs),
          endMs: since(each.endMs),
        });
    }
    return [...first.values()];
  }

  /** Data may lead to more code, so it is waited for. But a page that polls is never done with it. */
  private isQuiet(): boolean {
    const isAwaited = (request: Request): boolean =>
      CODE_TYPES.includes(request.resourceType()) || this.isEarlyData(request);
    return Date.now() - this.lastActivity >= QUIET_MS && ![...this.open].some(isAwaited);
  }

  private isEarlyData(request: Request): boolean {
    return DATA_TYPES.includes(request.resourceType()) && Date.now() - this.lastCode < LONGEST_AWAITED_DATA_MS;
  }

  private noteActivity(request: Request): void {
    if (CODE_TYPES.includes(request.resourceType())) this.lastActivity = this.lastCode = Date.now();
    else if (this.isEarlyData(request)) this.lastActivity = Date.now();
  }

  private noteMissing(request: Request, cause: string = "no answer"): null {
    if (kindOf(request)) this.missing.add(`${withoutQuery(request.url())} (${cause})`);
    return null;
  }

  private async describe(request: Request): Promise<Download | null> {
    const url = request.url();
    const response = await request.response();
    if (!response || !url.startsWith("http")) return null;
    const headers = response.headers();
    const kind = kindOf(request, headers["content-type"]);
    if (response.status() >= 400) return this.noteMissing(request, `status ${response.status()}`);
    const isDocument = request.isNavigationRequest() && request.frame() === this.page.mainFrame();
    if (!isDocument && !(kind && response.ok())) return null;
    // Many servers answer for a missing script with their home page.
    if (kind && headers["content-type"]?.startsWith("text/html"))
      return this.noteMissing(request, "it is an HTML page");

    const ask = <T>(answer: Promise<T>): Promise<T> => within(this.limitMs, "Reading it", answer);
    const { at, isEarly } = this.started.get(request) ?? { at: Date.now(), isEarly: false };
    const { startTime, responseStart, responseEnd } = request.timing();
    const startMs = startTime > 0 ? startTime : at;
    let original = request;
    for (let from = request.redirectedFrom(); from; from = from.redirectedFrom()) original = from;
    const isPrefetch = /prefetch/.test(
      (await ask(request.headerValue("sec-purpose"))) ?? request.headers().purpose ?? "",
    );
    const body = kind && (this.bodies.get(url) ?? (await ask(response.body())));
    // The page is given nothing of what is only fetched for the cache.
    if (body && !body.length && !this.bodies.has(url)) return this.noteMissing(request, "the browser withheld it");
    const length = Number(headers["content-length"]);
    return {
      url,
      isInitial: isEarly && !isPrefetch,
      transferred: Number.isSafeInteger(length) ? length : Math.max(0, (await ask(request.sizes())).responseBodySize),
      encoding: headers["content-encoding"] ?? null,
      initiator: this.initiators.get(original.url()) ?? null,
      startMs,
      firstByteMs: startMs + Math.max(0, responseStart),
      endMs: startMs + Math.max(0, responseStart, responseEnd),
      code: kind &&
        body && {
          kind,
          body,
          mapHeader: headers.sourcemap ?? headers["x-sourcemap"],
        },
    };
  }
}
