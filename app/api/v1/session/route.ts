import { route } from "@/lib/server/routing/route";
import { describeSession } from "@/lib/server/services/session";

export const GET = route("GET /session", ({ runtime, principal }) => describeSession(runtime, principal));
