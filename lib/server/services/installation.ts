import type { NewAccount } from "../../api/schemas";
import { plural } from "../../util/wording";
import { FIRST_TEAM } from "../access/access";
import { settle } from "../database/settings";
import type { PrismaClient } from "../generated/client";
import { Problem } from "../http/problem";
import { isSameSecret, newSecret } from "../secrets";
import { createAccount, requirePasswords } from "./accounts";
import { inviteFirstOwner, SETUP } from "./invitations";
import type { Runtime } from "./runtime";

export async function ensureFirstTeam(db: PrismaClient): Promise<void> {
  await db.team.createMany({ data: { slug: FIRST_TEAM, name: "Default" }, skipDuplicates: true });
}

export const needsOwner = async ({ db }: Runtime): Promise<boolean> =>
  !(await db.user.findFirst({ select: { id: true } }));

/** The path of the link that creates the owner, until someone has used it. */
export async function setupPath(runtime: Runtime): Promise<string | null> {
  const owner = await runtime.db.membership.findFirst({ where: { role: "owner" } });
  if (owner) return null;
  const secret = await settle(runtime.pool, SETUP, newSecret());
  if (runtime.config.hasPasswords) return `/setup?token=${secret}`;
  await inviteFirstOwner(runtime, await runtime.db.team.findUniqueOrThrow({ where: { slug: FIRST_TEAM } }), secret);
  return `/join?token=${secret}`;
}

/** Settings that let in more people, or fewer, than the operator may think. */
export async function accessWarnings({ db, config: { oidc, hasPasswords } }: Runtime): Promise<string[]> {
  const warnings: string[] = [];
  if (oidc?.openTeam && !oidc.domains.length)
    warnings.push(
      `CHUNKSCOPE_OIDC_OPEN_TEAM lets anyone whom ${oidc.issuer} signs in read the code of the team ${oidc.openTeam}. Limit that with CHUNKSCOPE_OIDC_DOMAINS.`,
    );
  const stranded = hasPasswords ? 0 : await db.user.count({ where: { accounts: { none: { providerId: "oidc" } } } });
  if (stranded)
    warnings.push(
      `CHUNKSCOPE_PASSWORDS is off, so ${plural(stranded, "account")} with only a password cannot sign in. Turn it on until they have linked single sign-on, on the Teams page.`,
    );
  return warnings;
}

export async function createOwner({ db, auth, config }: Runtime, { token, ...account }: NewAccount): Promise<void> {
  requirePasswords(config);
  const refusal = new Problem(403, "This set-up link has been used, or is not the one that the server printed.");
  const secret = await db.setting.findUnique({ where: { key: SETUP } });
  if (!secret || !isSameSecret(secret.value, token)) throw refusal;
  const passwordHash = await auth.hashPassword(account.password);
  await db.$transaction(async (transaction) => {
    // Of two requests with the same link, only one deletes the row.
    if (!(await transaction.setting.deleteMany({ where: { key: SETUP } })).count) throw refusal;
    await transaction.invitation.deleteMany({ where: { id: SETUP } });
    const userId = await createAccount(transaction, account, passwordHash);
    const team = await transaction.team.findUniqueOrThrow({ where: { slug: FIRST_TEAM } });
    await transaction.membership.create({ data: { userId, teamId: team.id, role: "owner" } });
  });
}
