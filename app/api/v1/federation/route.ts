import { route } from "@/lib/server/http/route";
import { federationOf } from "@/lib/server/services/federation";

export const GET = route("GET /federation", ({ runtime, principal, query }) => federationOf(runtime, principal, query));
