import { route } from "@/lib/server/routing/route";
import { storageUseOf } from "@/lib/server/services/storage-use";

export const GET = route("GET /projects/{slug}/storage", ({ runtime, project }) => storageUseOf(runtime, project));
