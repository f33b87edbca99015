import { route } from "@/lib/server/routing/route";
import { whatIfIn } from "@/lib/server/services/code-graph";

export const POST = route("POST /builds/{id}/what-if", (call) => whatIfIn(call, call.body));
