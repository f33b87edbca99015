import { route } from "@/lib/server/routing/route";
import { federationOf } from "@/lib/server/services/federation";

export const GET = route("GET /federation", ({ runtime, principal, query }) => federationOf(runtime, principal, query));
