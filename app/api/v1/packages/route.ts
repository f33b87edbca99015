import { wholeList } from "@/lib/server/http/responses";
import { route } from "@/lib/server/routing/route";
import { findPackageUses } from "@/lib/server/services/package-search";

export const GET = route("GET /packages", async ({ runtime, principal, query }) =>
  wholeList(await findPackageUses(runtime, principal, query)),
);
