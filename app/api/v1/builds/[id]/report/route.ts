import { gzippedJson } from "@/lib/server/http/responses";
import { route } from "@/lib/server/routing/route";
import { mayReadCode, reportShown } from "@/lib/server/services/shown-to";

export const GET = route("GET /builds/{id}/report", async ({ runtime, request, principal, build, query }) =>
  gzippedJson(request, await reportShown(runtime, build, query, mayReadCode(principal, build))),
);
