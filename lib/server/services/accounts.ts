import { randomUUID } from "node:crypto";
import { InputError } from "../../util/input-error";
import type { Prisma, PrismaClient } from "../generated/client";
import { Problem } from "../http/problem";

const passwordRow = (userId: string, password: string): Prisma.AccountUncheckedCreateInput => ({
  id: randomUUID(),
  userId,
  accountId: userId,
  providerId: "credential",
  password,
});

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
