import { wholeList } from "@/lib/server/http/responses";
import { route } from "@/lib/server/routing/route";
import { listEnvironments } from "@/lib/server/services/environments";

export const GET = route("GET /projects/{slug}/environments", async ({ runtime, project, origin }) =>
  wholeList(await listEnvironments(runtime, project, origin)),
);
