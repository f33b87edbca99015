import { route } from "@/lib/server/routing/route";
import { badgeOf } from "@/lib/server/services/badge";

export const GET = route(
  "GET /projects/{slug}/badge.svg",
  async ({ runtime, params, query }) =>
    new Response(await badgeOf(runtime, params.slug, query), { headers: { "content-type": "image/svg+xml" } }),
);
