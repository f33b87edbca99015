import { gzippedJson } from "@/lib/server/http/responses";
import { route } from "@/lib/server/routing/route";
import { importsShown, mayReadCode } from "@/lib/server/services/shown-to";

export const GET = route("GET /builds/{id}/imports", async ({ runtime, request, principal, build, query }) =>
  gzippedJson(request, await importsShown(runtime, build, query.target, mayReadCode(principal, build))),
);
