import { randomUUID } from "node:crypto";
import type { Prisma } from "../generated/client";
import { Problem } from "../http/problem";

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
    data: { id: randomUUID(), userId, accountId: userId, providerId: "credential", password: passwordHash },
  });
  return userId;
}
