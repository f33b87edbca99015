import { route } from "@/lib/server/routing/route";
import { historyOf } from "@/lib/server/services/history";

export const GET = route("GET /projects/{slug}/history", ({ runtime, project, query, origin }) =>
  historyOf(runtime, project, query, origin),
);
