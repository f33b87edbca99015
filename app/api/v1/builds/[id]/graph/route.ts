import { gzippedJson } from "@/lib/server/http/responses";
import { route } from "@/lib/server/routing/route";
import { codeGraphOf } from "@/lib/server/services/code-graph";

export const GET = route("GET /builds/{id}/graph", async (call) => gzippedJson(call.request, await codeGraphOf(call)));
