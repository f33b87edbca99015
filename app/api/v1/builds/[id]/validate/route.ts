import { route } from "@/lib/server/routing/route";
import { askAbout } from "@/lib/server/services/questions";

export const GET = route("GET /builds/{id}/validate", ({ runtime, build, query }) =>
  askAbout(runtime, build, "validate", query),
);
