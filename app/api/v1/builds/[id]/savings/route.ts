import { route } from "@/lib/server/routing/route";
import { savingsOf } from "@/lib/server/services/code-graph";

export const GET = route("GET /builds/{id}/savings", savingsOf);
