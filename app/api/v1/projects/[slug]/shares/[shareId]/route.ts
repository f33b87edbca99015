import { route } from "@/lib/server/routing/route";
import { revokeShare } from "@/lib/server/services/shares";

export const DELETE = route("DELETE /projects/{slug}/shares/{shareId}", ({ runtime, project, params }) =>
  revokeShare(runtime, project, params.shareId),
);
