import { route } from "@/lib/server/routing/route";
import { whyIn } from "@/lib/server/services/code-graph";

export const GET = route("GET /builds/{id}/why", whyIn);
