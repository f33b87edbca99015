// Every decision about who may do what is made in this file.
import { type Permission, PERMISSIONS } from "../../api/permissions";
import { unique } from "../../util/collections";
import type { Build, Prisma, Project, Role, Team, TokenScope } from "../generated/client";
import { notFound, Problem } from "../http/problem";
import { type Access, FIRST_TEAM } from "./access";
import type { Principal } from "./principal";

const READING: Permission[] = ["status", "summary", "read", "sources"];
const BY_ROLE: Record<Role, readonly Permission[]> = {
  viewer: READING,
  member: [...READING, "upload", "manage"],
  owner: PERMISSIONS,
};
const BY_SCOPE: Record<TokenScope, readonly Permission[]> = { read: READING, upload: ["status", "summary", "upload"] };

export type BuildInProject = Build & { project: Project };

export function permissionsOn(principal: Principal, project: Pick<Project, "id" | "teamId">): Permission[] {
  if (principal.kind === "admin") return [...PERMISSIONS];
  if (principal.kind === "user") {
    const role = principal.roles.get(project.teamId);
    return role ? [...BY_ROLE[role]] : [];
  }
  if (principal.kind !== "token") return [];
  const { teamId, projectId, scope } = principal.token;
  return teamId === project.teamId && (projectId ?? project.id) === project.id ? [...BY_SCOPE[scope]] : [];
}

/** An upload token has only the builds that it sent. A share link leaves out `summary`, which tells of other builds. */
export function permissionsOnBuild(principal: Principal, build: BuildInProject): Permission[] {
  if (principal.kind === "token" && principal.token.scope === "upload" && !build.sentBy.includes(principal.token.id))
    return [];
  const shared = ("shares" in principal ? principal.shares : [])
    .filter(({ buildId, baseId }) => build.id === buildId || build.id === baseId)
    .flatMap(({ withSources }): Permission[] => ["status", "read", ...(withSources ? (["sources"] as const) : [])]);
  return unique([...permissionsOn(principal, build.project), ...shared]);
}

/** A token of one project has none. */
export const permissionsOnTeam = (principal: Principal, teamId: string): Permission[] =>
  permissionsOn(principal, { id: "", teamId });

const signInFirst = (): Problem => new Problem(401, "Sign in, or send a valid token as `Authorization: Bearer TOKEN`.");

/** Holding a share link counts only on the routes of a build. */
export function requireIdentity(principal: Principal, isAboutBuild: boolean): void {
  if (principal.kind === "stranger" || (principal.kind === "guest" && !isAboutBuild)) throw signInFirst();
}

export function requireMonitor({ kind }: Principal): void {
  if (kind !== "admin" && kind !== "monitor")
    throw new Problem(403, "This needs the admin token or the metrics token.");
}

export function requireTeamFounder(principal: Principal): void {
  if (principal.kind !== "admin" && !(principal.kind === "user" && [...principal.roles.values()].includes("owner")))
    throw new Problem(403, "Only the owner of a team can create another.");
}

/** An account is for its holder to delete, or the admin token, or someone who owns every team that it is in. */
export function requireRightToDelete(principal: Principal, account: { id: string; teamIds: string[] } | null): void {
  if (!account) throw notFound("such account");
  if (principal.kind === "admin" || (principal.kind === "user" && principal.userId === account.id)) return;
  const owned = account.teamIds.filter((teamId) => permissionsOnTeam(principal, teamId).includes("own"));
  if (!owned.length) throw notFound("such account");
  if (owned.length < account.teamIds.length)
    throw new Problem(403, "This account is also in a team that you do not own. Remove it from yours instead.");
}

/** Someone with no right to a thing cannot tell it from one that does not exist. */
function demand(held: readonly Permission[], needed: Permission, what: string): void {
  if (!held.length) throw notFound(what);
  if (!held.includes(needed))
    throw new Problem(403, `This needs the "${needed}" permission, and you have only: ${held.join(", ")}.`);
}

export async function authorizeProject(
  { db }: Access,
  principal: Principal,
  slug: string,
  needed: Permission,
): Promise<Project> {
  const project = await db.project.findUnique({ where: { slug } });
  if (!project) throw notFound(`project ${slug}`);
  demand(permissionsOn(principal, project), needed, `project ${slug}`);
  return project;
}

export async function authorizeBuild(
  { db }: Access,
  principal: Principal,
  id: string,
  needed: Permission,
): Promise<BuildInProject> {
  const build = await db.build.findUnique({ where: { id }, include: { project: true } });
  const held = build ? permissionsOnBuild(principal, build) : [];
  if (principal.kind === "guest" && !held.length) throw signInFirst();
  if (!build) throw notFound(`build ${id}`);
  demand(held, needed, `build ${id}`);
  return build;
}

export async function authorizeTeam(
  { db }: Access,
  principal: Principal,
  slug: string,
  needed: Permission,
): Promise<Team> {
  const team = await db.team.findUnique({ where: { slug } });
  if (!team) throw notFound(`team ${slug}`);
  demand(permissionsOnTeam(principal, team.id), needed, `team ${slug}`);
  return team;
}

export function teamsVisibleTo(principal: Principal): Prisma.TeamWhereInput {
  return principal.kind === "admin" ? {} : { id: { in: principal.kind === "user" ? [...principal.roles.keys()] : [] } };
}

/** A project that has turned its badge on shows its size to anyone. */
export async function projectWithBadge({ db }: Access, slug: string): Promise<Project> {
  const project = await db.project.findFirst({ where: { slug, hasBadge: true } });
  if (!project) throw notFound("such badge");
  return project;
}

export function projectsVisibleTo(principal: Principal): Prisma.ProjectWhereInput {
  if (principal.kind === "admin") return {};
  if (principal.kind === "user") return { teamId: { in: [...principal.roles.keys()] } };
  if (principal.kind === "token" && principal.token.scope === "read")
    return { teamId: principal.token.teamId, id: principal.token.projectId ?? undefined };
  return { id: { in: [] } };
}

/** The id of the team named, or else of the caller's first, if the caller may create projects in it. */
export async function teamToCreateIn({ db }: Access, principal: Principal, slug: string | undefined): Promise<string> {
  const teams = await db.team.findMany({
    where: { slug: slug ?? (principal.kind === "admin" ? FIRST_TEAM : undefined) },
    orderBy: { createdAt: "asc" },
  });
  const team = teams.find(({ id }) => permissionsOnTeam(principal, id).includes("manage"));
  if (!team) throw new Problem(403, `You cannot create projects in ${slug ? `the team ${slug}` : "any team"}.`);
  return team.id;
}
