import { route } from "@/lib/server/routing/route";
import { setRole } from "@/lib/server/services/teams";

export const PUT = route("PUT /teams/{team}/members/{userId}", ({ runtime, team, params, body }) =>
  setRole(runtime, team, params.userId, body.role),
);

export const DELETE = route("DELETE /teams/{team}/members/{userId}", ({ runtime, team, params }) =>
  setRole(runtime, team, params.userId, null),
);
