import { route } from "@/lib/server/routing/route";
import { revokeToken } from "@/lib/server/services/tokens";

export const DELETE = route("DELETE /teams/{team}/tokens/{tokenId}", ({ runtime, team, params }) =>
  revokeToken(runtime, { teamId: team.id, projectId: null }, params.tokenId),
);
