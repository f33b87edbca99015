import { PERMISSIONS } from "../../api/permissions";
import type { MemberInfo, NewTeam, TeamInfo } from "../../api/team-schemas";
import { permissionsOnTeam, requireTeamFounder, teamsVisibleTo } from "../access/authorize";
import type { Principal } from "../access/principal";
import type { Role, Team } from "../generated/client";
import { notFound, Problem } from "../http/problem";
import type { Runtime } from "./runtime";

export async function listTeams({ db }: Runtime, principal: Principal): Promise<TeamInfo[]> {
  const teams = await db.team.findMany({ where: teamsVisibleTo(principal), orderBy: { createdAt: "asc" } });
  return teams.map(({ id, slug, name }) => ({ slug, name, permissions: permissionsOnTeam(principal, id) }));
}

export async function createTeam(
  { db }: Runtime,
  principal: Principal,
  { slug, name = slug }: NewTeam,
): Promise<TeamInfo> {
  requireTeamFounder(principal);
  await db.$transaction(async (transaction) => {
    const [team] = await transaction.team.createManyAndReturn({ data: { slug, name }, skipDuplicates: true });
    if (!team) throw new Problem(409, `The team name ${slug} is taken.`);
    if (principal.kind === "user")
      await transaction.membership.create({ data: { teamId: team.id, userId: principal.userId, role: "owner" } });
  });
  return { slug, name, permissions: [...PERMISSIONS] };
}

export async function listMembers({ db }: Runtime, team: Team): Promise<MemberInfo[]> {
  const members = await db.membership.findMany({
    where: { teamId: team.id },
    include: { user: true },
    orderBy: { user: { name: "asc" } },
  });
  return members.map(({ role, user: { id, name, email } }) => ({ id, name, email, role }));
}

/** With a null role, the member is removed. */
export async function setRole({ db }: Runtime, { id: teamId }: Team, userId: string, role: Role | null): Promise<void> {
  await db.$transaction(async (transaction) => {
    // One change at a time, or two owners could remove each other.
    await transaction.$executeRaw`SELECT 1 FROM "Team" WHERE "id" = ${teamId} FOR NO KEY UPDATE`;
    const where = { teamId_userId: { teamId, userId } };
    const member = await transaction.membership.findUnique({ where });
    if (!member) throw notFound("such member");
    const otherOwners = await transaction.membership.count({
      where: { teamId, role: "owner", userId: { not: userId } },
    });
    if (member.role === "owner" && role !== "owner" && !otherOwners)
      throw new Problem(409, "A team needs an owner. Make someone else one first.");
    await (role ? transaction.membership.update({ where, data: { role } }) : transaction.membership.delete({ where }));
  });
}
