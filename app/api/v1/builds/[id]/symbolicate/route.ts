import { route } from "@/lib/server/routing/route";
import { askAbout } from "@/lib/server/services/questions";

export const POST = route("POST /builds/{id}/symbolicate", ({ runtime, build, query, body }) =>
  askAbout(runtime, build, "symbolicate", { ...query, ...body }),
);
