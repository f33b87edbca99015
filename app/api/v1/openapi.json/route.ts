import { openApiDocument } from "@/lib/api/openapi";
import { route } from "@/lib/server/http/route";

export const GET = route("GET /openapi.json", async () => Response.json(openApiDocument()));
