import { route } from "@/lib/server/routing/route";
import { createOwner } from "@/lib/server/services/installation";

export const POST = route("POST /setup", ({ runtime, body }) => createOwner(runtime, body));
