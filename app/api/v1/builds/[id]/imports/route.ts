import { gzippedJson } from "@/lib/server/http/responses";
import { route } from "@/lib/server/routing/route";
import { packedImportsOf } from "@/lib/server/services/imports";

export const GET = route("GET /builds/{id}/imports", async ({ runtime, request, build, query }) =>
  gzippedJson(request, await packedImportsOf(runtime, build, query.target)),
);
