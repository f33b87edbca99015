import { wholeList } from "@/lib/server/http/responses";
import { route } from "@/lib/server/routing/route";
import { listShares } from "@/lib/server/services/shares";

export const GET = route("GET /projects/{slug}/shares", async ({ runtime, project }) =>
  wholeList(await listShares(runtime, project)),
);
