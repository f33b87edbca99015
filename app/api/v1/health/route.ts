import { Problem } from "@/lib/server/http/problem";
import { route } from "@/lib/server/routing/route";

export const GET = route("GET /health", async ({ runtime }) => {
  const fault = await runtime.health.fault();
  if (fault) throw new Problem(503, fault);
  return { status: "ok" as const };
});
