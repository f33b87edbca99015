import { route } from "@/lib/server/http/route";
import { createOwner } from "@/lib/server/services/installation";

export const POST = route("POST /setup", ({ runtime, body }) => createOwner(runtime, body));
