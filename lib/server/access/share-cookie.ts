// An opened share link is kept in a cookie, so that pages and their workers use the same routes as members do.
import { unique } from "../../util/collections";
import type { Prisma, Share } from "../generated/client";
import { cookieIn } from "../http/cookies";
import { hashSecret } from "../secrets";
import type { Access } from "./access";

const COOKIE = "chunkscope.shares";
const MOST_KEPT = 20;

export const shareSecretsIn = (headers: Headers): string[] => cookieIn(headers, COOKIE)?.split(".", MOST_KEPT) ?? [];

export function shareCookieWith(secret: string, request: Request, origin: string): string {
  const secrets = unique([secret, ...shareSecretsIn(request.headers)]).slice(0, MOST_KEPT);
  return `${COOKIE}=${secrets.join(".")}; Path=/; HttpOnly; SameSite=Lax${origin.startsWith("https:") ? "; Secure" : ""}`;
}

export const unexpired = (): Prisma.ShareWhereInput => ({
  OR: [{ expiresAt: null }, { expiresAt: { gt: new Date() } }],
});

export async function liveShares({ db }: Access, secrets: string[]): Promise<Share[]> {
  return secrets.length ? db.share.findMany({ where: { hash: { in: secrets.map(hashSecret) }, ...unexpired() } }) : [];
}
