import { route } from "@/lib/server/routing/route";
import { deleteProject } from "@/lib/server/services/free-space";
import { describeProject, updateProject } from "@/lib/server/services/projects";

export const GET = route("GET /projects/{slug}", ({ runtime, principal, project, origin }) =>
  describeProject(runtime, principal, project, origin),
);

export const PATCH = route("PATCH /projects/{slug}", async ({ runtime, principal, project, body, origin }) =>
  describeProject(runtime, principal, await updateProject(runtime, project, body), origin),
);

export const DELETE = route("DELETE /projects/{slug}", ({ runtime, project, query }) =>
  deleteProject(runtime, project, query.purge),
);
