import { betterAuth, type BetterAuthOptions } from "better-auth";
import type { Logger } from "pino";
import { shorten } from "../../util/wording";
import { Problem, problemResponse } from "../http/problem";
import { discoveryUrlOf } from "./single-sign-on";

export const SIGN_IN_PAGE = "/sign-in";

const PATIENCE_MS = 15_000;
const LONGEST_CAUSE = 500;
/** The fields of an error or an OAuth refusal that say why. Its others can hold codes, tokens or a person's claims. */
const TELLING_FIELDS = ["message", "code", "status", "error", "error_description", "expected", "received", "cause"];
const DEEPEST_CAUSE = 3;

type Handler = (request: Request) => Promise<Response>;

function causesIn(value: unknown, depth: number = 0): string[] {
  if (typeof value === "string" || typeof value === "number") return value === "" ? [] : [String(value)];
  if (!value || depth > DEEPEST_CAUSE) return [];
  return TELLING_FIELDS.flatMap((field) => causesIn((value as Record<string, unknown>)[field], depth + 1));
}

/** better-auth's requests to a provider have no time limit. */
function inTime<T>(work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const overdue = (): void => reject(new Error(`the provider did not answer in ${PATIENCE_MS / 1000} s`));
    const timer = setTimeout(overdue, PATIENCE_MS).unref();
    void work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}

/** Answers the routes that need the provider, within a time limit, and logs the cause of each failure. */
export class SignOnProvider {
  private connection: Promise<Handler> | null = null;

  constructor(
    private readonly issuer: string,
    private readonly options: BetterAuthOptions,
    private readonly log: Logger,
  ) {}

  /** Logs what is wrong with the provider before anyone has tried to sign on. */
  async check(): Promise<void> {
    await this.connect().catch((error: unknown) => this.logFailure(error));
  }

  async handle(request: Request): Promise<Response> {
    try {
      const handler = await this.connect();
      const response = await inTime(handler(request));
      await this.logRefusalIn(response);
      return response;
    } catch (error) {
      this.logFailure(error);
      // A GET is the browser itself, on its way back from the provider.
      if (request.method === "GET")
        return new Response(null, { status: 303, headers: { location: `${SIGN_IN_PAGE}?error=provider_away` } });
      return problemResponse(new Problem(502, "The sign-on provider cannot be reached. Try again in a moment."));
    }
  }

  private connect(): Promise<Handler> {
    return (this.connection ??= inTime(this.discover()).catch((error: unknown) => {
      this.connection = null;
      throw error;
    }));
  }

  private async discover(): Promise<Handler> {
    // better-auth reads this too, but does not tell why it could not.
    const url = discoveryUrlOf(this.issuer);
    const response = await fetch(url, { signal: AbortSignal.timeout(2 * PATIENCE_MS) });
    const document: unknown = await response.json().catch(() => null);
    if (!response.ok || !document) throw new Error(`${url} gave no configuration (status ${response.status})`);

    const auth = betterAuth({
      ...this.options,
      logger: { level: "warn", log: (_level, ...parts: unknown[]) => this.logFailure(...parts) },
    });
    await auth.$context;
    return auth.handler;
  }

  /** Some refusals, such as the provider's own, better-auth only passes on to the browser. */
  private async logRefusalIn(response: Response): Promise<void> {
    const target = URL.parse(response.headers.get("location") ?? "", "http://127.0.0.1");
    if (target?.pathname === SIGN_IN_PAGE && target.searchParams.has("error"))
      this.logFailure(target.searchParams.get("error"), target.searchParams.get("error_description"));
    if (response.status < 400) return;
    const body: unknown = await response
      .clone()
      .json()
      .catch(() => null);
    this.logFailure(`status ${response.status}`, body);
  }

  private logFailure(...parts: unknown[]): void {
    const cause = [...new Set(parts.flatMap((part) => causesIn(part)))].join(": ");
    this.log.warn({ cause: shorten(cause, LONGEST_CAUSE) }, "single sign-on failed");
  }
}
