import { downloadHeaders, gzippedResponse } from "@/lib/server/http/responses";
import { route } from "@/lib/server/routing/route";
import { openStoredFile } from "@/lib/server/services/files";

export const GET = route("GET /builds/{id}/files/{path}", async ({ runtime, request, build, params }) =>
  gzippedResponse(request, await openStoredFile(runtime, build.id, params.path), downloadHeaders(params.path)),
);
