import { wholeList } from "@/lib/server/http/responses";
import { route } from "@/lib/server/routing/route";
import { storedFilesOf } from "@/lib/server/services/files";

export const GET = route("GET /builds/{id}/files", async ({ runtime, build }) =>
  wholeList(
    (await storedFilesOf(runtime, build.id)).map(({ path, size, hash, brotli }) => ({ path, size, hash, brotli })),
  ),
);
