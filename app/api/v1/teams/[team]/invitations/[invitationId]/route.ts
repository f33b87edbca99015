import { route } from "@/lib/server/routing/route";
import { revokeInvitation } from "@/lib/server/services/invitations";

export const DELETE = route("DELETE /teams/{team}/invitations/{invitationId}", ({ runtime, team, params }) =>
  revokeInvitation(runtime, team, params.invitationId),
);
