import { route } from "@/lib/server/routing/route";
import { createShare } from "@/lib/server/services/shares";

export const POST = route("POST /builds/{id}/shares", ({ runtime, principal, build, body, origin }) =>
  createShare(runtime, principal, build, body, origin),
);
