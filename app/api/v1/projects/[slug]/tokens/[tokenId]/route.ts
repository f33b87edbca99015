import { route } from "@/lib/server/routing/route";
import { revokeToken } from "@/lib/server/services/tokens";

export const DELETE = route("DELETE /projects/{slug}/tokens/{tokenId}", ({ runtime, project, params }) =>
  revokeToken(runtime, { teamId: project.teamId, projectId: project.id }, params.tokenId),
);
