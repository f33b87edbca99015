import { route } from "@/lib/server/routing/route";
import { acceptBreaches } from "@/lib/server/services/acceptances";
import { summarize } from "@/lib/server/services/summary";

export const POST = route(
  "POST /builds/{id}/acceptances",
  async ({ runtime, principal, build, origin, query, body }) => {
    const { breaches } = await summarize(runtime, build, origin, query.target);
    return acceptBreaches(runtime, principal, build, breaches, body);
  },
);
