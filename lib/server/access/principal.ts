import type { Role, Share, Token } from "../generated/client";
import { originOf } from "../http/origin";
import { Problem } from "../http/problem";
import { hashSecret, isSameSecret } from "../secrets";
import type { Access } from "./access";
import { liveShares, shareSecretsIn } from "./share-cookie";

/** Who is asking. */
export type Principal =
  | { kind: "stranger" }
  | { kind: "admin" }
  | { kind: "monitor" }
  | { kind: "guest"; shares: Share[] }
  | { kind: "user"; userId: string; roles: Map<string, Role>; shares: Share[] }
  | { kind: "token"; token: Token };

const LAST_USE_PRECISION_MS = 60_000;

export async function identify(access: Access, request: Request): Promise<Principal> {
  const bearer = /^Bearer +(\S+)$/i.exec(request.headers.get("authorization") ?? "")?.[1];
  if (bearer) return identifyToken(access, bearer);

  const userId = request.headers.has("cookie") ? await access.auth.userIdOf(request.headers) : null;
  const shares = await liveShares(access, shareSecretsIn(request.headers));
  if (!userId) return shares.length ? { kind: "guest", shares } : { kind: "stranger" };
  // Browsers attach cookies to requests that other sites make, but they say who made them.
  if (!["GET", "HEAD"].includes(request.method) && request.headers.get("origin") !== originOf(request, access.config)) {
    throw new Problem(
      403,
      "This request came from another site. If Chunkscope is behind a proxy, set CHUNKSCOPE_URL to its public address.",
    );
  }
  const memberships = await access.db.membership.findMany({ where: { userId } });
  return { kind: "user", userId, shares, roles: new Map(memberships.map(({ teamId, role }) => [teamId, role])) };
}

async function identifyToken({ config, db }: Access, secret: string): Promise<Principal> {
  if (config.adminToken && isSameSecret(secret, config.adminToken)) return { kind: "admin" };
  if (config.metricsToken && isSameSecret(secret, config.metricsToken)) return { kind: "monitor" };
  const token = await db.token.findUnique({ where: { hash: hashSecret(secret) } });
  if (!token) return { kind: "stranger" };
  if (Date.now() - (token.lastUsedAt?.getTime() ?? 0) > LAST_USE_PRECISION_MS) {
    // A database that is full or read-only can still be read.
    await db.token.updateMany({ where: { id: token.id }, data: { lastUsedAt: new Date() } }).catch(() => {});
  }
  return { kind: "token", token };
}
