import { wholeList } from "@/lib/server/http/responses";
import { route } from "@/lib/server/routing/route";
import { createProject, describeProject, listProjects } from "@/lib/server/services/projects";

export const GET = route("GET /projects", async ({ runtime, principal, origin }) =>
  wholeList(await listProjects(runtime, principal, origin)),
);

export const POST = route("POST /projects", async ({ runtime, principal, body, origin }) =>
  describeProject(runtime, principal, await createProject(runtime, principal, body), origin),
);
