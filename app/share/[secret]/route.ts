import { liveShares, shareCookieWith } from "@/lib/server/access/share-cookie";
import { originOf } from "@/lib/server/http/origin";
import { getRuntime } from "@/lib/server/services/runtime";

export async function GET(request: Request, { params }: { params: Promise<{ secret: string }> }): Promise<Response> {
  const runtime = getRuntime();
  const { secret } = await params;
  const [share] = await liveShares(runtime, [secret]);
  const headers = new Headers({ "cache-control": "no-store", location: "/share" });
  if (share) {
    headers.set(
      "location",
      share.baseId ? `/compare?base=${share.baseId}&head=${share.buildId}` : `/builds/${share.buildId}`,
    );
    headers.set("set-cookie", shareCookieWith(secret, request, originOf(request, runtime.config)));
  }
  return new Response(null, { status: 303, headers });
}
