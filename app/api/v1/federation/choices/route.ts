import { route } from "@/lib/server/routing/route";
import { federationChoicesOf } from "@/lib/server/services/federation";

export const GET = route("GET /federation/choices", ({ runtime, principal }) =>
  federationChoicesOf(runtime, principal),
);
