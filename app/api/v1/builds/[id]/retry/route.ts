import { route } from "@/lib/server/routing/route";
import { describeBuild } from "@/lib/server/services/builds";
import { retryBuild } from "@/lib/server/services/uploads";

export const POST = route("POST /builds/{id}/retry", async ({ runtime, build, origin }) =>
  describeBuild(await retryBuild(runtime, build), build.project, origin),
);
