import { gzippedJson } from "@/lib/server/http/responses";
import { route } from "@/lib/server/routing/route";
import { packedDiffOf } from "@/lib/server/services/comparisons";

export const GET = route("GET /builds/{id}/diff", async ({ runtime, request, principal, build, query }) =>
  gzippedJson(request, await packedDiffOf(runtime, principal, build, query)),
);
