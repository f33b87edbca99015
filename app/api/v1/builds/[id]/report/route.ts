import { gzippedJson } from "@/lib/server/http/responses";
import { route } from "@/lib/server/routing/route";
import { packedReportOf } from "@/lib/server/services/reports";

export const GET = route("GET /builds/{id}/report", async ({ runtime, request, build, query }) =>
  gzippedJson(request, await packedReportOf(runtime, build, query.target)),
);
