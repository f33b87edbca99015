import { wholeList } from "@/lib/server/http/responses";
import { route } from "@/lib/server/routing/route";
import { listMembers } from "@/lib/server/services/teams";

export const GET = route("GET /teams/{team}/members", async ({ runtime, team }) =>
  wholeList(await listMembers(runtime, team)),
);
