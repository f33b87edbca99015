import { wholeList } from "@/lib/server/http/responses";
import { route } from "@/lib/server/routing/route";
import { askAbout } from "@/lib/server/services/questions";

export const GET = route("GET /builds/{id}/lookup", async ({ runtime, build, query }) =>
  wholeList(await askAbout(runtime, build, "lookup", query)),
);
