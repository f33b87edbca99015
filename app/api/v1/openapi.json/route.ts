import { openApiDocument } from "@/lib/api/derived/openapi";
import { route } from "@/lib/server/routing/route";

export const GET = route("GET /openapi.json", async () => Response.json(openApiDocument()));
