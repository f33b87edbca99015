import { route } from "@/lib/server/routing/route";
import { requireInvitation } from "@/lib/server/services/invitations";

export const POST = route("POST /invitations/preview", async ({ runtime, body }) => {
  const { team, role } = await requireInvitation(runtime, body.token);
  return { team: team.name, role };
});
