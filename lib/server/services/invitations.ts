import type { Acceptance, InvitationInfo, NewInvitation } from "../../api/team-schemas";
import type { Principal } from "../access/principal";
import type { Invitation, Prisma, Team } from "../generated/client";
import { notFound, Problem } from "../http/problem";
import { hashSecret, newSecret } from "../secrets";
import { createAccount, requirePasswords } from "./accounts";
import type { Runtime } from "./runtime";

const LIFETIME_MS = 7 * 24 * 3600_000;
/** The key of the set-up link's secret among the settings, and the id of the invitation that can stand for it. */
export const SETUP = "setup";

const spent = (): Problem =>
  new Problem(404, "This invitation has been used, revoked or has expired. Ask for a new one.");

function describeInvitation({ id, role, note, expiresAt }: Invitation): InvitationInfo {
  return { id, role, note, expiresAt: expiresAt.toISOString() };
}

export async function listInvitations({ db }: Runtime, team: Team): Promise<InvitationInfo[]> {
  const where = { teamId: team.id, expiresAt: { gt: new Date() } };
  return (await db.invitation.findMany({ where, orderBy: { createdAt: "desc" } })).map(describeInvitation);
}

export async function createInvitation(
  { db }: Runtime,
  team: Team,
  fields: NewInvitation,
  origin: string,
): Promise<InvitationInfo & { url: string }> {
  const secret = newSecret();
  const invitation = await db.invitation.create({
    data: { ...fields, teamId: team.id, hash: hashSecret(secret), expiresAt: new Date(Date.now() + LIFETIME_MS) },
  });
  return { ...describeInvitation(invitation), url: `${origin}/join?token=${secret}` };
}

export async function revokeInvitation({ db }: Runtime, team: Team, id: string): Promise<void> {
  const { count } = await db.invitation.deleteMany({ where: { id, teamId: team.id } });
  if (!count) throw notFound("such invitation");
}

export function findInvitation(
  db: Prisma.TransactionClient,
  secret: string,
): Promise<(Invitation & { team: Team }) | null> {
  return db.invitation.findFirst({
    where: { hash: hashSecret(secret), expiresAt: { gt: new Date() } },
    include: { team: true },
  });
}

export async function requireInvitation({ db }: Runtime, secret: string): Promise<Invitation & { team: Team }> {
  const invitation = await findInvitation(db, secret);
  if (!invitation) throw spent();
  return invitation;
}

/** Without passwords, the first owner joins as anyone does: by an invitation, through single sign-on. */
export async function inviteFirstOwner({ db }: Runtime, team: Team, secret: string): Promise<void> {
  const fields = { hash: hashSecret(secret), expiresAt: new Date(Date.now() + LIFETIME_MS) };
  await db.invitation.upsert({
    where: { id: SETUP },
    create: { id: SETUP, teamId: team.id, role: "owner", note: "The set-up link", ...fields },
    update: fields,
  });
}

/** Someone who is already a member keeps their role. */
export async function redeem(
  db: Prisma.TransactionClient,
  { id, teamId, role }: Invitation,
  userId: string,
): Promise<void> {
  // Of two requests with the same link, only one deletes the row.
  if (!(await db.invitation.deleteMany({ where: { id } })).count) throw spent();
  if (id === SETUP) {
    await db.setting.deleteMany({ where: { key: SETUP } });
    // The open team may have made them a viewer already.
    await db.membership.deleteMany({ where: { teamId, userId } });
  }
  await db.membership.createMany({ data: { teamId, userId, role }, skipDuplicates: true });
}

export async function acceptInvitation(
  runtime: Runtime,
  principal: Principal,
  { token, account }: Acceptance,
): Promise<void> {
  const { db, auth } = runtime;
  const invitation = await requireInvitation(runtime, token);
  if (principal.kind === "user")
    return db.$transaction((transaction) => redeem(transaction, invitation, principal.userId));
  requirePasswords(runtime.config);
  if (!account) throw new Problem(400, "Sign in first, or give the account to create.");
  const passwordHash = await auth.hashPassword(account.password);
  await db.$transaction(async (transaction) =>
    redeem(transaction, invitation, await createAccount(transaction, account, passwordHash)),
  );
}
