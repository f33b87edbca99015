import { wholeList } from "@/lib/server/http/responses";
import { route } from "@/lib/server/http/route";
import { listMembers } from "@/lib/server/services/teams";

export const GET = route("GET /teams/{team}/members", async ({ runtime, team }) =>
  wholeList(await listMembers(runtime, team)),
);
