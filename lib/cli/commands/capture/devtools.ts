import { once } from "node:events";
import WebSocket from "ws";
import * as z from "zod";
import { InputError, messageOf } from "../../../util/input-error";

const pageSchema = z.object({
  id: z.string(),
  title: z.string().catch(""),
  url: z.string().catch(""),
  type: z.string().catch(""),
  webSocketDebuggerUrl: z.string().optional(),
});
export type DebugPage = z.output<typeof pageSchema>;

interface Message {
  id?: number;
  method?: string;
  params?: unknown;
  result?: unknown;
  error?: { message: string };
}

const TIMEOUT_MS = 60_000;

/** No redirect is followed, so a request never goes anywhere but where it was sent. */
export async function fetchFrom(
  url: URL,
  { headers, limitMs = 5 * TIMEOUT_MS }: { headers?: Record<string, string>; limitMs?: number } = {},
): Promise<Uint8Array> {
  try {
    const response = await fetch(url, { headers, redirect: "error", signal: AbortSignal.timeout(limitMs) });
    if (!response.ok) throw new Error(`status ${response.status}`);
    return new Uint8Array(await response.arrayBuffer());
  } catch (error) {
    throw new InputError(
      `${url.origin}${url.pathname} cannot be fetched: ${messageOf((error as Error).cause ?? error) || "connection refused"}.`,
    );
  }
}

export async function listPages(endpoint: URL): Promise<DebugPage[]> {
  const text = new TextDecoder().decode(await fetchFrom(new URL("/json/list", endpoint)));
  try {
    return z
      .array(pageSchema)
      .parse(JSON.parse(text))
      .filter((page) => page.webSocketDebuggerUrl && page.type !== "browser_ui");
  } catch {
    throw new InputError(
      `${endpoint.origin} is not Metro or a Chrome DevTools endpoint: its /json/list is no list of pages.`,
    );
  }
}

/** One page's Chrome DevTools Protocol connection. */
export class DevToolsSession {
  private readonly pending = new Map<number, (message: Message) => void>();
  private lastId = 0;

  private constructor(
    private readonly socket: WebSocket,
    onEvent: (method: string, params: unknown) => void,
  ) {
    socket.on("message", (data: Buffer) => {
      try {
        const message = JSON.parse(data.toString()) as Message;
        if (message.method) onEvent(message.method, message.params);
        else this.pending.get(message.id ?? 0)?.(message);
      } catch {
        // One garbled message spoils nothing: whoever waits for it times out.
      }
    });
    socket
      .on("error", () => {})
      .on("close", () => this.pending.forEach((answer) => answer({ error: { message: "the connection was closed" } })));
  }

  /** The socket is opened on the endpoint's own host, whichever one the page's entry names. */
  static async open(
    endpoint: URL,
    page: DebugPage,
    onEvent: (method: string, params: unknown) => void,
  ): Promise<DevToolsSession> {
    const { pathname, search } = URL.parse(page.webSocketDebuggerUrl ?? "") ?? { pathname: "/", search: "" };
    // Metro's proxy wants an origin of its own, and Chrome refuses any.
    const origin = pathname.startsWith("/inspector/") ? endpoint.origin : undefined;
    const socket = new WebSocket(`${endpoint.origin.replace(/^http/, "ws")}${pathname}${search}`, {
      origin,
      maxPayload: 2 ** 30,
      handshakeTimeout: TIMEOUT_MS,
    });
    const session = new DevToolsSession(socket, onEvent);
    await once(socket, "open").catch((error: unknown) =>
      Promise.reject(new InputError(`The debugger of “${page.title}” cannot be reached: ${messageOf(error)}.`)),
    );
    return session;
  }

  send<T>(method: string, params: object = {}): Promise<T> {
    const id = ++this.lastId;
    return new Promise((resolve, reject) => {
      const answer = ({ result, error }: Message): void => {
        clearTimeout(timer);
        this.pending.delete(id);
        if (error) reject(new InputError(`${method} failed: ${error.message}.`));
        else resolve(result as T);
      };
      const timer = setTimeout(() => answer({ error: { message: "there was no answer" } }), TIMEOUT_MS);
      this.pending.set(id, answer);
      this.socket.send(JSON.stringify({ id, method, params }), (error) => error && answer({ error }));
    });
  }

  close(): void {
    this.socket.terminate();
  }
}
