import { type EnvironmentInfo, slug } from "../../api/schemas";
import { permissionsOnBuild } from "../access/authorize";
import type { Principal } from "../access/principal";
import type { Project } from "../generated/client";
import { notFound, Problem } from "../http/problem";
import { describeBuild } from "./builds";
import type { Runtime } from "./runtime";

export async function listEnvironments({ db }: Runtime, project: Project, origin: string): Promise<EnvironmentInfo[]> {
  const rows = await db.environment.findMany({
    where: { projectId: project.id },
    include: { build: true },
    orderBy: [{ name: "asc" }, { label: "asc" }],
  });
  return rows.map(({ name, build, movedAt }) => ({
    name,
    movedAt: movedAt.toISOString(),
    build: describeBuild(build, project, origin),
  }));
}

export async function moveEnvironment(
  { db }: Runtime,
  principal: Principal,
  project: Project,
  name: string,
  buildId: string,
  origin: string,
): Promise<EnvironmentInfo> {
  if (!slug.safeParse(name).success)
    throw new Problem(400, "An environment's name has lower-case letters, digits, dots, dashes and underscores.");
  const build = await db.build.findFirst({ where: { id: buildId, projectId: project.id } });
  // Even a refusal would tell an upload token the status of a build that it did not send.
  if (!build || !permissionsOnBuild(principal, { ...build, project }).includes("upload"))
    throw notFound(`build ${buildId} in ${project.slug}`);
  if (build.status !== "ready") throw new Problem(409, `Build ${buildId} is ${build.status}, not ready.`);
  const place = { projectId: project.id, name, label: build.label ?? "" };
  const { movedAt } = await db.environment.upsert({
    where: { projectId_name_label: place },
    create: { ...place, buildId },
    update: { buildId },
  });
  return { name, movedAt: movedAt.toISOString(), build: describeBuild(build, project, origin) };
}

export async function removeEnvironment({ db }: Runtime, project: Project, name: string): Promise<void> {
  if (!(await db.environment.deleteMany({ where: { projectId: project.id, name } })).count)
    throw notFound(`environment ${name}`);
}
