import { RateLimiterMemory, type RateLimiterRes } from "rate-limiter-flexible";
import type { Config } from "../config";
import { clientAddressOf } from "../http/client-address";
import { Problem } from "../http/problem";
import type { Principal } from "./principal";

/** Counted in each server's memory, so that no request pays for a write. */
export class RateLimits {
  private readonly requests: RateLimiterMemory;
  private readonly signInsByAddress = new RateLimiterMemory({ points: 100, duration: 300 });
  private readonly failuresByAccount = new RateLimiterMemory({ points: 10, duration: 300 });

  constructor(private readonly config: Config) {
    this.requests = new RateLimiterMemory({ points: config.requestsPerMinute, duration: 60 });
  }

  countRequest(principal: Principal, request: Request): Promise<void> {
    const limit = `${this.config.requestsPerMinute} requests a minute (CHUNKSCOPE_MAX_REQUESTS_PER_MINUTE)`;
    return take(this.requests, this.callerOf(principal, request), limit);
  }

  /** An attempt is counted before it runs, so that many at once gain nothing. */
  async guardSignIn(request: Request, email: string | undefined, attempt: () => Promise<Response>): Promise<Response> {
    const account = email?.trim().toLowerCase();
    await take(this.signInsByAddress, clientAddressOf(request, this.config.proxyCount), "sign-ins from one address");
    if (account) await take(this.failuresByAccount, account, "failed sign-ins to one account");
    const response = await attempt();
    if (account && response.ok) await this.failuresByAccount.delete(account);
    return response;
  }

  private callerOf(principal: Principal, request: Request): string {
    if (principal.kind === "user") return principal.userId;
    if (principal.kind === "token") return principal.token.id;
    return `${principal.kind} ${clientAddressOf(request, this.config.proxyCount)}`;
  }
}

async function take(limiter: RateLimiterMemory, key: string, limit: string): Promise<void> {
  await limiter.consume(key).catch(({ msBeforeNext }: RateLimiterRes) => {
    const seconds = String(Math.ceil(msBeforeNext / 1000));
    throw new Problem(429, `This is past the limit of ${limit}. Try again in ${seconds} s.`, {
      "retry-after": seconds,
    });
  });
}
