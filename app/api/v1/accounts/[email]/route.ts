import { route } from "@/lib/server/routing/route";
import { deleteAccount } from "@/lib/server/services/accounts";

export const DELETE = route("DELETE /accounts/{email}", ({ runtime, principal, params }) =>
  deleteAccount(runtime.db, principal, params.email),
);
