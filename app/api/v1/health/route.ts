import { Problem } from "@/lib/server/http/problem";
import { route } from "@/lib/server/routing/route";

export const GET = route("GET /health", async ({ runtime }) => {
  await runtime.pool.query("SELECT 1").catch(() => Promise.reject(new Problem(503, "The database cannot be reached.")));
  return { status: "ok" as const };
});
