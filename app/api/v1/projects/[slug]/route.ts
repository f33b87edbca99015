import { route } from "@/lib/server/http/route";
import { describeProject } from "@/lib/server/services/projects";

export const GET = route("GET /projects/{slug}", ({ runtime, principal, project, origin }) =>
  describeProject(runtime, principal, project, origin),
);
