import { randomUUID } from "node:crypto";
import { InputError } from "../../util/input-error";
import { requireRightToDelete } from "../access/authorize";
import type { Principal } from "../access/principal";
import type { Config } from "../config";
import type { Prisma, PrismaClient } from "../generated/client";
import { Problem } from "../http/problem";

const passwordRow = (userId: string, password: string): Prisma.AccountUncheckedCreateInput => ({
  id: randomUUID(),
  userId,
  accountId: userId,
  providerId: "credential",
  password,
});

export function requirePasswords({ hasPasswords }: Config): void {
  if (!hasPasswords) throw new Problem(403, "Passwords are turned off on this server. Use single sign-on.");
}

/** Creates a user who signs in with a password, in the rows where better-auth looks for one. Returns the user's id. */
export async function createAccount(
  transaction: Prisma.TransactionClient,
  { name, email }: { name: string; email: string },
  passwordHash: string,
): Promise<string> {
  const userId = randomUUID();
  const { count } = await transaction.user.createMany({
    data: { id: userId, name, email: email.toLowerCase() },
    skipDuplicates: true,
  });
  if (!count) throw new Problem(409, `There is already an account for ${email}. Sign in with it.`);
  await transaction.account.create({
    data: passwordRow(userId, passwordHash),
  });
  return userId;
}

/** Gives an account a new password, and signs it out everywhere. */
export async function resetPassword(db: PrismaClient, email: string, passwordHash: string): Promise<void> {
  const user = await db.user.findUnique({ where: { email: email.toLowerCase() } });
  if (!user) throw new InputError(`There is no account for ${email}.`);
  await db.$transaction([
    db.session.deleteMany({ where: { userId: user.id } }),
    db.account.deleteMany({ where: { userId: user.id, providerId: "credential" } }),
    db.account.create({ data: passwordRow(user.id, passwordHash) }),
  ]);
}

/** Its sessions, password, sign-on link and memberships go with it. What it uploaded is its teams', and stays. */
export async function deleteAccount(db: PrismaClient, principal: Principal, email: string): Promise<void> {
  await db.$transaction(async (transaction) => {
    const user = await transaction.user.findUnique({
      where: { email: email.toLowerCase() },
      include: { memberships: true },
    });
    const teamIds = user?.memberships.map(({ teamId }) => teamId) ?? [];
    requireRightToDelete(principal, user && { id: user.id, teamIds });
    if (!user) return;
    // As for a change of role: one at a time, or a team's two owners could both leave.
    await transaction.$executeRaw`SELECT 1 FROM "Team" WHERE "id" = ANY(${teamIds}) ORDER BY "id" FOR NO KEY UPDATE`;
    const others = { userId: { not: user.id } };
    const orphan = await transaction.team.findFirst({
      where: {
        memberships: { some: { userId: user.id, role: "owner" }, none: { ...others, role: "owner" } },
        OR: [{ memberships: { some: others } }, { projects: { some: {} } }],
      },
    });
    if (orphan) throw new Problem(409, `The team ${orphan.name} needs an owner. Make someone else one first.`);
    await transaction.user.deleteMany({ where: { id: user.id } });
  });
}
