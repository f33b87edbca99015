import { route } from "@/lib/server/routing/route";
import { withdrawAcceptance } from "@/lib/server/services/acceptances";

export const DELETE = route("DELETE /builds/{id}/acceptances/{acceptanceId}", ({ runtime, build, params }) =>
  withdrawAcceptance(runtime, build, params.acceptanceId),
);
