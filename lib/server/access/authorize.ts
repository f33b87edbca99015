// Every decision about who may do what is made in this file.
import { type Permission, PERMISSIONS } from "../../api/permissions";
import type { Build, Prisma, Project, Role, TokenScope } from "../generated/client";
import { notFound, Problem } from "../http/problem";
import type { Runtime } from "../runtime";
import { FIRST_TEAM } from "../services/installation";
import type { Principal } from "./principal";

const READING: Permission[] = ["summary", "read", "sources"];
const BY_ROLE: Record<Role, readonly Permission[]> = {
  viewer: READING,
  member: [...READING, "upload", "manage"],
  owner: PERMISSIONS,
};
const BY_SCOPE: Record<TokenScope, readonly Permission[]> = { read: READING, upload: ["summary", "upload"] };

export type BuildInProject = Build & { project: Project };

export function permissionsOn(principal: Principal, project: Pick<Project, "id" | "teamId">): Permission[] {
  if (principal.kind === "admin") return [...PERMISSIONS];
  if (principal.kind === "user") {
    const role = principal.roles.get(project.teamId);
    return role ? [...BY_ROLE[role]] : [];
  }
  if (principal.kind === "stranger") return [];
  const { teamId, projectId, scope } = principal.token;
  return teamId === project.teamId && (projectId ?? project.id) === project.id ? [...BY_SCOPE[scope]] : [];
}

export function requireIdentity(principal: Principal): void {
  if (principal.kind === "stranger")
    throw new Problem(401, "Sign in, or send a valid token as `Authorization: Bearer TOKEN`.");
}

/** Someone with no right to a thing cannot tell it from one that does not exist. */
function demand(held: readonly Permission[], needed: Permission, what: string): void {
  if (!held.length) throw notFound(what);
  if (!held.includes(needed))
    throw new Problem(403, `This needs the "${needed}" permission, and you have only: ${held.join(", ")}.`);
}

export async function authorizeProject(
  { db }: Runtime,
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
  { db }: Runtime,
  principal: Principal,
  id: string,
  needed: Permission,
): Promise<BuildInProject> {
  const build = await db.build.findUnique({ where: { id }, include: { project: true } });
  if (!build) throw notFound(`build ${id}`);
  demand(permissionsOn(principal, build.project), needed, `build ${id}`);
  return build;
}

/** A project that has turned its badge on shows its size to anyone. */
export async function projectWithBadge({ db }: Runtime, slug: string): Promise<Project> {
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
export async function teamToCreateIn({ db }: Runtime, principal: Principal, slug: string | undefined): Promise<string> {
  const teams = await db.team.findMany({
    where: { slug: slug ?? (principal.kind === "admin" ? FIRST_TEAM : undefined) },
    orderBy: { createdAt: "asc" },
  });
  const team = teams.find(({ id }) => permissionsOn(principal, { id: "", teamId: id }).includes("manage"));
  if (!team) throw new Problem(403, `You cannot create projects in ${slug ? `the team ${slug}` : "any team"}.`);
  return team.id;
}
