import type { FederationChoices } from "../../api/federation-schemas";
import { compareFederations, type FederationChange } from "../../federation/compare";
import { federate } from "../../federation/federate";
import { parseMapping } from "../../federation/mappings";
import type { Federation } from "../../federation/types";
import { groupBy, unique } from "../../util/collections";
import { authorizeBuild, projectsVisibleTo } from "../access/authorize";
import type { Principal } from "../access/principal";
import { Problem } from "../http/problem";
import { appOf, appsOf, HAS_APPS, liveBuilds, storedMappings, WITH_FACTS } from "./federated-builds";
import type { Runtime } from "./runtime";

export async function federationChoicesOf({ db }: Runtime, principal: Principal): Promise<FederationChoices> {
  const projects = await db.project.findMany({
    where: { AND: [projectsVisibleTo(principal), HAS_APPS] },
    include: { team: true, environments: true },
    orderBy: { team: { createdAt: "asc" } },
  });
  const teams = [...groupBy(projects, ({ team }) => team.slug)].map(async ([slug, some]) => {
    const labels = await db.build.groupBy({
      by: ["label"],
      where: { projectId: { in: some.map(({ id }) => id) }, federation: { isNot: null } },
    });
    return {
      slug,
      apps: some.length,
      environments: unique(some.flatMap(({ environments }) => environments.map(({ name }) => name))).sort(),
      labels: labels.map(({ label }) => label ?? "").sort(),
    };
  });
  return { teams: await Promise.all(teams) };
}

interface GraphQuery {
  team?: string;
  label?: string;
  environment?: string;
  builds?: string;
  remotes?: string;
}

export async function federationOf(
  runtime: Runtime,
  principal: Principal,
  { team, label, environment, builds, remotes }: GraphQuery,
): Promise<Federation> {
  const asked = (remotes ?? "").split(",").filter(Boolean).map(parseMapping);
  if (builds) {
    const ids = (
      await Promise.all(unique(builds.split(",")).map((id) => authorizeBuild(runtime, principal, id, "read")))
    ).map(({ id }) => id);
    const where = { id: { in: ids } };
    const chosen = await runtime.db.build.findMany({ where, ...WITH_FACTS, orderBy: { sequence: "asc" } });
    const stored = await storedMappings(runtime, { builds: { some: where } });
    return federate(chosen.flatMap(appOf), [...stored, ...asked]);
  }
  const { teams } = await federationChoicesOf(runtime, principal);
  if (!team && teams.length > 1) throw new Problem(400, `Name a team: ${teams.map(({ slug }) => slug).join(" or ")}.`);
  const scope = { projects: { AND: [projectsVisibleTo(principal), { team: { slug: team } }] }, label: label ?? null };
  const apps = await appsOf(runtime, scope, await liveBuilds(runtime, scope, environment));
  return federate(apps, [...(await storedMappings(runtime, scope.projects)), ...asked]);
}

export async function federationChangesOf(
  runtime: Runtime,
  principal: Principal,
  { base, head, ...scope }: GraphQuery & { base?: string; head?: string },
): Promise<FederationChange[]> {
  return compareFederations(
    await federationOf(runtime, principal, { ...scope, environment: base }),
    await federationOf(runtime, principal, { ...scope, environment: head }),
  );
}
