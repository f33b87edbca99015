import type { NewAccount } from "../../api/schemas";
import { FIRST_TEAM } from "../access/access";
import { settle } from "../database/settings";
import type { PrismaClient } from "../generated/client";
import { Problem } from "../http/problem";
import { isSameSecret, newSecret } from "../secrets";
import { createAccount } from "./accounts";
import type { Runtime } from "./runtime";

const SETUP_SECRET = "setup";

export async function ensureFirstTeam(db: PrismaClient): Promise<void> {
  await db.team.createMany({ data: { slug: FIRST_TEAM, name: "Default" }, skipDuplicates: true });
}

export const needsOwner = async ({ db }: Runtime): Promise<boolean> =>
  !(await db.user.findFirst({ select: { id: true } }));

/** The path of the link that creates the owner, until someone has used it. */
export async function setupPath(runtime: Runtime): Promise<string | null> {
  const owner = await runtime.db.membership.findFirst({ where: { role: "owner" } });
  return owner ? null : `/setup?token=${await settle(runtime.pool, SETUP_SECRET, newSecret())}`;
}

export async function createOwner({ db, auth }: Runtime, { token, ...account }: NewAccount): Promise<void> {
  const refusal = new Problem(403, "This set-up link has been used, or is not the one that the server printed.");
  const secret = await db.setting.findUnique({ where: { key: SETUP_SECRET } });
  if (!secret || !isSameSecret(secret.value, token)) throw refusal;
  const passwordHash = await auth.hashPassword(account.password);
  await db.$transaction(async (transaction) => {
    // Of two requests with the same link, only one deletes the row.
    if (!(await transaction.setting.deleteMany({ where: { key: SETUP_SECRET } })).count) throw refusal;
    const userId = await createAccount(transaction, account, passwordHash);
    const team = await transaction.team.findUniqueOrThrow({ where: { slug: FIRST_TEAM } });
    await transaction.membership.create({ data: { userId, teamId: team.id, role: "owner" } });
  });
}
