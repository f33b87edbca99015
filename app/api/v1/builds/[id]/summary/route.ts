import { route } from "@/lib/server/routing/route";
import { summarize } from "@/lib/server/services/summary";
import { keepJob } from "@/lib/server/services/uploads";

export const GET = route("GET /builds/{id}/summary", ({ runtime, build, origin, query }) =>
  summarize(runtime, build, origin, query.target),
);

export const POST = route("POST /builds/{id}/summary", async ({ runtime, principal, build, origin, query, body }) => {
  const checked = query.keep ? await keepJob(runtime, principal, build, query, body) : build;
  return summarize(runtime, checked, origin, query.target, body);
});
