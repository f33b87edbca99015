import { once } from "node:events";
import fs from "node:fs";
import http from "node:http";
import { type AddressInfo, isIPv6 } from "node:net";
import path from "node:path";
import { packageRoot } from "../../node/package-root";
import { InputError } from "../../util/input-error";
import { PEER_HEADER } from "./client-address";
import { contentSecurityPolicy } from "./content-security-policy";
import { quietly } from "./quiet-next";
import { ENCODING_HEADER } from "./responses";

type Handler = (request: http.IncomingMessage, response: http.ServerResponse) => void;

/** Returns whether it has taken the request. */
export type Interceptor = (...args: Parameters<Handler>) => boolean;

const LIVENESS_PATH = "/api/v1/live";
const EVERY_INTERFACE = ["0.0.0.0", "::"];
const DRAIN_MS = 25_000;
const UPLOAD_MS = 60 * 60_000;

class OutgoingResponse extends http.ServerResponse {
  override setHeader(name: string, value: number | string | readonly string[]): this {
    return super.setHeader(name === ENCODING_HEADER ? "content-encoding" : name, value);
  }
}

function hostInUrl(host: string): string {
  if (EVERY_INTERFACE.includes(host)) return "127.0.0.1";
  return isIPv6(host) ? `[${host}]` : host;
}

/** Takes its port at once, so that a busy one is found before anything else starts, and answers 503 until `open`. */
export class WebServer {
  private handler: Handler = unavailable;
  private readonly server = http.createServer(
    {
      ServerResponse: OutgoingResponse as typeof http.ServerResponse,
      requestTimeout: UPLOAD_MS,
      keepAliveTimeout: 65_000,
    },
    (request, response) => {
      response.setHeader("x-content-type-options", "nosniff");
      response.setHeader("referrer-policy", "same-origin");
      response.setHeader("x-frame-options", "DENY");
      if (request.url?.startsWith("/api/")) response.setHeader("cache-control", "private, no-store");
      const policy = contentSecurityPolicy(request.url ?? "/");
      response.setHeader("content-security-policy", policy);
      // Next takes the nonce for its scripts from the request.
      request.headers["content-security-policy"] = policy;
      request.headers[PEER_HEADER] = request.socket.remoteAddress;
      if (request.url?.split("?")[0] === LIVENESS_PATH) alive(request, response);
      else this.handler(request, response);
    },
  );

  /** Returns the address to open in a browser. */
  async listen(host: string, port: number): Promise<string> {
    try {
      await once(this.server.listen(port, host), "listening");
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (code === "EADDRINUSE")
        throw new InputError(
          `Port ${port} is in use. Stop what is using it, or choose another with --port (npm start -- --port ${port + 1}).`,
        );
      throw new InputError(`Cannot listen on ${host}:${port}: ${message}.`);
    }
    return `http://${hostInUrl(host)}:${(this.server.address() as AddressInfo).port}`;
  }

  /** Starts serving the pages and the API. */
  async open(isDevelopment: boolean, intercept?: Interceptor): Promise<void> {
    if (!isDevelopment && !fs.existsSync(path.join(packageRoot, ".next/BUILD_ID")))
      throw new InputError("The pages are not built. Run npm run build.");
    Object.assign(process.env, {
      NODE_ENV: isDevelopment ? "development" : "production",
      NEXT_TELEMETRY_DISABLED: "1",
    });
    const { default: next } = await import("next");
    const { port } = this.server.address() as AddressInfo;
    const app = next({ dir: packageRoot, dev: isDevelopment, httpServer: this.server, hostname: "127.0.0.1", port });
    await (isDevelopment ? app.prepare() : quietly(() => app.prepare()));
    const handle = app.getRequestHandler();
    this.handler = (request, response) => void (intercept?.(request, response) || handle(request, response));
  }

  /** Lets requests under way finish, within reason. */
  async close(): Promise<void> {
    if (!this.server.listening) return;
    this.handler = unavailable;
    const closed = once(this.server.close(), "close");
    const sweep = setInterval(() => this.server.closeIdleConnections(), 50);
    await Promise.race([
      closed,
      once(AbortSignal.timeout(process.env.NODE_ENV === "development" ? 100 : DRAIN_MS), "abort"),
    ]);
    clearInterval(sweep);
    this.server.closeAllConnections();
  }
}

/** Answered here, so that it needs no database and holds during a long migration. */
const alive: Handler = (_request, response) => {
  response.writeHead(200, { "content-type": "application/json" }).end(JSON.stringify({ status: "ok" }));
};

const unavailable: Handler = (_request, response) => {
  response.writeHead(503, { "content-type": "application/problem+json", "retry-after": "2", connection: "close" });
  response.end(
    JSON.stringify({
      title: "Service Unavailable",
      status: 503,
      detail: "Chunkscope is starting or stopping. Try again in a moment.",
    }),
  );
};
