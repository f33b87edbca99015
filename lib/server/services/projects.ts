import type { NewProject, ProjectInfo, ProjectSettings } from "../../api/schemas";
import type { Policy } from "../../diff/policy";
import { readPublicKey } from "../../toolchains/repack/signature";
import { permissionsOn, projectsVisibleTo, teamToCreateIn } from "../access/authorize";
import type { Principal } from "../access/principal";
import { onAnyBranch, onBranch, onDefaultBranch } from "../branches/default-branch";
import type { Project } from "../generated/client";
import { Problem } from "../http/problem";
import type { Runtime } from "./runtime";

const TREND_LENGTH = 30;
const NEWEST_FIRST = { orderBy: { sequence: "desc" } } as const;

/** Of the default branch, or else of the branch that was built last. */
async function trendOf({ db }: Runtime, project: Project): Promise<ProjectInfo["trend"]> {
  const latest =
    (await db.build.findFirst({ where: onDefaultBranch(project), ...NEWEST_FIRST })) ??
    (await db.build.findFirst({ where: onAnyBranch(project), ...NEWEST_FIRST }));
  if (!latest) return [];
  const builds = await db.build.findMany({
    // Sizes from two analysers would show a step where nothing changed.
    where: { ...onBranch(project, latest.branch), label: latest.label, analyzerVersion: latest.analyzerVersion },
    select: { createdAt: true, bytes: true, gzip: true },
    ...NEWEST_FIRST,
    take: TREND_LENGTH,
  });
  return builds
    .reverse()
    .map(({ createdAt, bytes, gzip }) => ({ createdAt: createdAt.toISOString(), bytes: bytes ?? 0, gzip: gzip ?? 0 }));
}

export async function describeProject(
  runtime: Runtime,
  principal: Principal,
  project: Project,
  origin: string,
): Promise<ProjectInfo> {
  return {
    slug: project.slug,
    name: project.name,
    url: `${origin}/projects/${project.slug}`,
    defaultBranch: project.defaultBranch,
    policy: project.policy as Policy,
    hasBadge: project.hasBadge,
    publicKey: project.publicKey,
    team: (await runtime.db.team.findUniqueOrThrow({ where: { id: project.teamId } })).slug,
    keepDays: project.keepDays,
    keepCount: project.keepCount,
    createdAt: project.createdAt.toISOString(),
    permissions: permissionsOn(principal, project),
    trend: await trendOf(runtime, project),
  };
}

export async function listProjects(runtime: Runtime, principal: Principal, origin: string): Promise<ProjectInfo[]> {
  const projects = await runtime.db.project.findMany({ where: projectsVisibleTo(principal), orderBy: { slug: "asc" } });
  return Promise.all(projects.map((project) => describeProject(runtime, principal, project, origin)));
}

export async function createProject(
  runtime: Runtime,
  principal: Principal,
  { slug, name, defaultBranch, team }: NewProject,
): Promise<Project> {
  const teamId = await teamToCreateIn(runtime, principal, team);
  const [project] = await runtime.db.project.createManyAndReturn({
    data: { slug, name: name ?? slug, defaultBranch, teamId },
    skipDuplicates: true,
  });
  if (!project) throw new Problem(409, `The project name ${slug} is taken.`);
  return project;
}

export async function updateProject({ db }: Runtime, project: Project, settings: ProjectSettings): Promise<Project> {
  if (settings.publicKey) await readPublicKey(settings.publicKey);
  const updated = await db.project.update({ where: { id: project.id }, data: settings });
  // Marked as old, these reports are made again, with the new key, when they are next read.
  if (updated.publicKey !== project.publicKey)
    await db.storedReport.updateMany({
      where: { hasSignatures: true, build: { projectId: project.id } },
      data: { analyzerVersion: 0 },
    });
  return updated;
}
