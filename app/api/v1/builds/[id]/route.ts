import { permissionsOnBuild } from "@/lib/server/access/authorize";
import { route } from "@/lib/server/routing/route";
import { deleteBuild, describeBuild } from "@/lib/server/services/builds";
import { deleteAndFree } from "@/lib/server/services/free-space";
import { isAnyWorkerBusy } from "@/lib/server/services/workers";

export const GET = route("GET /builds/{id}", async ({ runtime, build, principal, origin }) => ({
  ...describeBuild(build, build.project, origin),
  permissions: permissionsOnBuild(principal, build),
  isUnattended: build.status === "queued" && !(await isAnyWorkerBusy(runtime)),
}));

export const DELETE = route("DELETE /builds/{id}", ({ runtime, build, query }) =>
  deleteAndFree(runtime, { teamId: build.project.teamId, ...query }, () => deleteBuild(runtime, build)),
);
