import { route } from "@/lib/server/routing/route";
import { moveEnvironment, removeEnvironment } from "@/lib/server/services/environments";

export const PUT = route(
  "PUT /projects/{slug}/environments/{name}",
  ({ runtime, principal, project, params, body, origin }) =>
    moveEnvironment(runtime, principal, project, params.name, body.build, origin),
);

export const DELETE = route("DELETE /projects/{slug}/environments/{name}", ({ runtime, project, params }) =>
  removeEnvironment(runtime, project, params.name),
);
