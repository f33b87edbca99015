import { route } from "@/lib/server/routing/route";
import { summarize } from "@/lib/server/services/comparisons";

export const GET = route("GET /builds/{id}/summary", ({ runtime, build, origin }) => summarize(runtime, build, origin));

export const POST = route("POST /builds/{id}/summary", ({ runtime, build, origin, body }) =>
  summarize(runtime, build, origin, body),
);
