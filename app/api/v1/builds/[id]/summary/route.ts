import { route } from "@/lib/server/routing/route";
import { summarize } from "@/lib/server/services/summary";

export const GET = route("GET /builds/{id}/summary", ({ runtime, build, origin, query }) =>
  summarize(runtime, build, origin, query.target),
);

export const POST = route("POST /builds/{id}/summary", ({ runtime, build, origin, query, body }) =>
  summarize(runtime, build, origin, query.target, body),
);
