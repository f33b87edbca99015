import { wholeList } from "@/lib/server/http/responses";
import { route } from "@/lib/server/routing/route";
import { createInvitation, listInvitations } from "@/lib/server/services/invitations";

export const GET = route("GET /teams/{team}/invitations", async ({ runtime, team }) =>
  wholeList(await listInvitations(runtime, team)),
);

export const POST = route("POST /teams/{team}/invitations", ({ runtime, team, body, origin }) =>
  createInvitation(runtime, team, body, origin),
);
