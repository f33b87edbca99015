import { wholeList } from "@/lib/server/http/responses";
import { route } from "@/lib/server/routing/route";
import { createToken, listTokens } from "@/lib/server/services/tokens";

export const GET = route("GET /teams/{team}/tokens", async ({ runtime, team }) =>
  wholeList(await listTokens(runtime, { teamId: team.id, projectId: null })),
);

export const POST = route("POST /teams/{team}/tokens", ({ runtime, team, body }) =>
  createToken(runtime, { teamId: team.id, projectId: null }, body),
);
