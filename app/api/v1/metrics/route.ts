import { route } from "@/lib/server/routing/route";

export const GET = route("GET /metrics", async ({ runtime }) => {
  const { registry } = runtime.metrics;
  return new Response(await registry.metrics(), { headers: { "content-type": registry.contentType } });
});
