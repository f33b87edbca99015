import type { Browser } from "playwright-core";

/** Headers, and the origins that may see them. */
export interface Credentials {
  headers: Record<string, string>;
  origins: ReadonlySet<string>;
}

const CODE_TYPES = ["Script", "Stylesheet"];
// A prefetch, or a worker's script, has no type of its own.
const CODE_CONTENT = /(java|ecma)script|^text\/css/i;

/**
 * Adds the user's headers to requests, and returns a map that fills with the bodies of code, by URL. Playwright has both,
 * but it sends headers on after a redirect to another origin, and gives a body only as the text that the page decoded.
 */
export async function intercept(browser: Browser, { headers, origins }: Credentials): Promise<Map<string, Uint8Array>> {
  const session = await browser.newBrowserCDPSession();
  const bodies = new Map<string, Uint8Array>();
  const added = Object.entries(headers);

  async function keepBody(requestId: string, url: string): Promise<void> {
    const { body, base64Encoded } = await session.send("Fetch.getResponseBody", { requestId });
    bodies.set(url, Buffer.from(body, base64Encoded ? "base64" : "utf8"));
  }

  session.on("Fetch.requestPaused", (paused) => {
    const { requestId, request, resourceType, responseHeaders, responseStatusCode, responseErrorReason } = paused;
    const contentType = responseHeaders?.find(({ name }) => name.toLowerCase() === "content-type")?.value ?? "";
    const isCode = CODE_TYPES.includes(resourceType) || CODE_CONTENT.test(contentType);
    const resume = (changes?: object): Promise<unknown> =>
      // It fails only if the page has gone.
      session.send("Fetch.continueRequest", { requestId, ...changes }).catch(() => {});
    if (responseStatusCode === 200 && isCode)
      return void keepBody(requestId, request.url).then(
        () => resume(),
        () => resume(),
      );
    if (responseStatusCode || responseErrorReason || !origins.has(new URL(request.url).origin)) return void resume();
    const own = Object.entries(request.headers).filter(([name]) => !Object.hasOwn(headers, name.toLowerCase()));
    void resume({ headers: [...own, ...added].map(([name, value]) => ({ name, value })) });
  });
  await session.send("Fetch.enable", {
    patterns: [
      ...(added.length ? [...origins] : []).map((origin) => ({
        urlPattern: `${origin}/*`,
        requestStage: "Request" as const,
      })),
      { requestStage: "Response" },
    ],
  });
  return bodies;
}
