/** The web server sets it on every request, over whatever the client sent. */
export const PEER_HEADER = "x-chunkscope-peer";

/** Only as many entries of X-Forwarded-For are believed as there are proxies. A client can write the rest. */
export function clientAddressOf({ headers }: Request, proxyCount: number): string {
  const hops = [...(headers.get("x-forwarded-for")?.split(",") ?? []), headers.get(PEER_HEADER) ?? ""];
  return hops[Math.max(0, hops.length - 1 - proxyCount)].trim();
}
