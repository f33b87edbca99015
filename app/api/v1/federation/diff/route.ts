import { wholeList } from "@/lib/server/http/responses";
import { route } from "@/lib/server/routing/route";
import { federationChangesOf } from "@/lib/server/services/federation";

export const GET = route("GET /federation/diff", async ({ runtime, principal, query }) =>
  wholeList(await federationChangesOf(runtime, principal, query)),
);
