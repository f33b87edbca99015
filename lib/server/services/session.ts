import type { SessionInfo } from "../../api/schemas";
import type { Principal } from "../access/principal";
import { needsOwner } from "./installation";
import type { Runtime } from "./runtime";

export async function describeSession(runtime: Runtime, principal: Principal): Promise<SessionInfo> {
  const user =
    principal.kind === "user"
      ? await runtime.db.user.findUnique({ where: { id: principal.userId }, select: { name: true, email: true } })
      : null;
  return {
    user,
    hasStorage: true,
    hasPasswords: runtime.config.hasPasswords,
    singleSignOn: runtime.config.oidc?.name ?? null,
    needsOwner: !user && (await needsOwner(runtime)),
  };
}
