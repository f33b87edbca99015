import { route } from "@/lib/server/http/route";
import { describeBuild } from "@/lib/server/services/builds";

export const GET = route("GET /builds/{id}", async ({ build, origin }) => describeBuild(build, build.project, origin));
