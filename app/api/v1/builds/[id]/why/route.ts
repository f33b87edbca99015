import { route } from "@/lib/server/routing/route";
import { whyIn } from "@/lib/server/services/comparisons";

export const GET = route("GET /builds/{id}/why", ({ runtime, build, query }) => whyIn(runtime, build, query));
