import { Problem } from "@/lib/server/http/problem";
import { route } from "@/lib/server/routing/route";
import { describeBuild } from "@/lib/server/services/builds";
import { listBuilds } from "@/lib/server/services/list-builds";
import { createBuild, waitForBuild } from "@/lib/server/services/uploads";
import { receiveArchive } from "@/lib/server/storage/receive-archive";

export const GET = route("GET /projects/{slug}/builds", ({ runtime, project, query, origin }) =>
  listBuilds(runtime, project, query, origin),
);

export const POST = route(
  "POST /projects/{slug}/builds",
  async ({ runtime, request, principal, project, query: { wait, ...fields }, origin }) => {
    const stored = await createBuild(
      runtime,
      principal,
      project,
      await receiveArchive(runtime, project, request),
      fields,
    );
    runtime.health.noteUpload();
    if (!wait) return describeBuild(stored, project, origin);
    const build = await waitForBuild(runtime, stored, request.signal);
    if (build.status === "failed") throw new Problem(422, `Build ${build.id} could not be analysed. ${build.error}`);
    return Response.json(describeBuild(build, project, origin), { status: 201 });
  },
);
