import { wholeList } from "@/lib/server/http/responses";
import { route } from "@/lib/server/routing/route";
import { createTeam, listTeams } from "@/lib/server/services/teams";

export const GET = route("GET /teams", async ({ runtime, principal }) =>
  wholeList(await listTeams(runtime, principal)),
);

export const POST = route("POST /teams", ({ runtime, principal, body }) => createTeam(runtime, principal, body));
