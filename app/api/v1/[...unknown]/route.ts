import { notFound, problemResponse } from "@/lib/server/http/problem";

const refuse = (): Response => problemResponse(notFound("such route. /api/v1/openapi.json lists them"));

export { refuse as DELETE, refuse as GET, refuse as PATCH, refuse as POST, refuse as PUT };
