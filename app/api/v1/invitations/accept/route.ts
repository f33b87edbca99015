import { route } from "@/lib/server/routing/route";
import { acceptInvitation } from "@/lib/server/services/invitations";

export const POST = route("POST /invitations/accept", ({ runtime, principal, body }) =>
  acceptInvitation(runtime, principal, body),
);
