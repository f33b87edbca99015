import { wholeList } from "@/lib/server/http/responses";
import { route } from "@/lib/server/routing/route";
import { createToken, listTokens } from "@/lib/server/services/tokens";

export const GET = route("GET /projects/{slug}/tokens", async ({ runtime, project }) =>
  wholeList(await listTokens(runtime, { teamId: project.teamId, projectId: project.id })),
);

export const POST = route("POST /projects/{slug}/tokens", ({ runtime, project, body }) =>
  createToken(runtime, { teamId: project.teamId, projectId: project.id }, body),
);
