import maxSatisfying from "semver/ranges/max-satisfying.js";
import type { FederationChoices } from "../../api/federation-schemas";
import { checkRelease, compareFederations, type FederationChange } from "../../federation/compare";
import { federate } from "../../federation/federate";
import type { Federation, FederationApp, FederationFinding, PlacedApp } from "../../federation/types";
import { groupBy, unique } from "../../formats/collections";
import { authorizeBuild, type BuildInProject, projectsVisibleTo } from "../access/authorize";
import type { Principal } from "../access/principal";
import type { Build, Prisma } from "../generated/client";
import { Problem } from "../http/problem";
import type { Runtime } from "../runtime";

/** Where apps are looked for: some projects of one team, and one label. */
interface Scope {
  projects: Prisma.ProjectWhereInput;
  label: string | null;
}

type AppBuild = Build & { federation: { facts: string } | null };

const WITH_FACTS = { include: { federation: { select: { facts: true } } } } as const;
const NEWEST = { ...WITH_FACTS, orderBy: { sequence: "desc" } } as const;
const HAS_APPS: Prisma.ProjectWhereInput = { builds: { some: { federation: { isNot: null } } } };
const RELEASES_CONSIDERED = 1000;

const appOf = (build: AppBuild): PlacedApp[] =>
  build.federation ? [{ ...(JSON.parse(build.federation.facts) as FederationApp), build: build.id }] : [];

/** One build of each project: the one in an environment, or else the newest on its default branch. */
async function liveBuilds(
  { db }: Runtime,
  { projects, label }: Scope,
  environment: string | undefined,
): Promise<AppBuild[]> {
  const found = await db.project.findMany({ where: { AND: [projects, HAS_APPS] }, orderBy: { slug: "asc" } });
  const builds = found.map(({ id, defaultBranch }) =>
    db.build.findFirst({
      where: {
        projectId: id,
        label,
        status: "ready",
        ...(environment ? { environments: { some: { name: environment } } } : { branch: defaultBranch }),
      },
      ...NEWEST,
    }),
  );
  return (await Promise.all(builds)).filter((build) => build !== null);
}

/** The build of a container that a `zephyr:dependencies` selector means: an environment, a tag, or a version range. */
async function selectBuild(
  { db }: Runtime,
  { projects, label }: Scope,
  name: string,
  selector: string,
  consumer: Build,
): Promise<AppBuild | null> {
  const ofContainer: Prisma.BuildWhereInput = { project: projects, label, status: "ready", federation: { name } };
  const newest = (where: Prisma.BuildWhereInput): Promise<AppBuild | null> =>
    db.build.findFirst({ where: { ...ofContainer, ...where }, ...NEWEST });
  if (selector === "workspace:*")
    return (consumer.commit ? await newest({ commit: consumer.commit }) : null) ?? newest({ branch: consumer.branch });
  if (selector === "*") return newest({});
  const named =
    (await newest({ environments: { some: { name: selector } } })) ??
    (await newest({ release: selector })) ??
    (await newest({ branch: selector }));
  if (named || selector === "latest") return named ?? newest({});
  const releases = await db.build.findMany({
    where: { ...ofContainer, release: { not: null } },
    select: { release: true },
    orderBy: { sequence: "desc" },
    take: RELEASES_CONSIDERED,
  });
  const release = maxSatisfying(
    releases.flatMap((build) => build.release ?? []),
    selector,
    true,
  );
  return release ? newest({ release }) : null;
}

/** One app per container name. A selector overrides the environment's build, and of two selectors the first holds. */
async function appsOf(runtime: Runtime, scope: Scope, builds: AppBuild[], pinned: string[] = []): Promise<PlacedApp[]> {
  const chosen = new Map(
    builds
      .toSorted((a, b) => a.sequence - b.sequence)
      .flatMap((build) => appOf(build).map((app) => [app.name, { app, build }] as const)),
  );
  const settled = new Set(pinned);
  for (const { app, build } of chosen.values()) {
    for (const { name, selector } of app.remotes) {
      if (!selector || settled.has(name)) continue;
      settled.add(name);
      const selected = await selectBuild(runtime, scope, name, selector, build);
      chosen.delete(name);
      if (selected) chosen.set(name, { app: appOf(selected)[0], build: selected });
    }
  }
  return [...chosen.values()].map(({ app }) => app).sort((a, b) => a.name.localeCompare(b.name));
}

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
}

export async function federationOf(
  runtime: Runtime,
  principal: Principal,
  { team, label, environment, builds }: GraphQuery,
): Promise<Federation> {
  if (builds) {
    const ids = (
      await Promise.all(unique(builds.split(",")).map((id) => authorizeBuild(runtime, principal, id, "read")))
    ).map(({ id }) => id);
    return federate(
      (
        await runtime.db.build.findMany({ where: { id: { in: ids } }, ...WITH_FACTS, orderBy: { sequence: "asc" } })
      ).flatMap(appOf),
    );
  }
  const { teams } = await federationChoicesOf(runtime, principal);
  if (!team && teams.length > 1) throw new Problem(400, `Name a team: ${teams.map(({ slug }) => slug).join(" or ")}.`);
  const scope = { projects: { AND: [projectsVisibleTo(principal), { team: { slug: team } }] }, label: label ?? null };
  return federate(await appsOf(runtime, scope, await liveBuilds(runtime, scope, environment)));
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

/** What a build would break in each of its team's environments, or if there are none, on the default branches. */
export async function checkAgainstEnvironments(
  runtime: Runtime,
  { id, project, label }: BuildInProject,
): Promise<FederationFinding[]> {
  const build = await runtime.db.build.findUniqueOrThrow({ where: { id }, ...WITH_FACTS });
  const [candidate] = appOf(build);
  if (!candidate) return [];
  const scope = { projects: { teamId: project.teamId }, label };
  const rows = await runtime.db.environment.findMany({
    where: { project: scope.projects, label: label ?? "", build: { federation: { isNot: null } } },
    distinct: "name",
    orderBy: { name: "asc" },
  });
  const findings = (rows.length ? rows.map(({ name }) => name) : [undefined]).map(async (environment) => {
    let live = await liveBuilds(runtime, scope, environment);
    if (!environment && live.some((each) => each.id === id)) {
      // On the default branch it is itself the newest, and what it changes shows against the one before.
      const before = await runtime.db.build.findFirst({
        where: {
          projectId: project.id,
          label,
          branch: build.branch,
          status: "ready",
          sequence: { lt: build.sequence },
        },
        ...NEWEST,
      });
      live = live.flatMap((each) => (each.id === id ? (before ?? []) : each));
    }
    // The candidate's own selectors say which of its remotes it will meet.
    const withCandidate = await appsOf(
      runtime,
      scope,
      [...live.filter(({ projectId }) => projectId !== project.id), build],
      [candidate.name],
    );
    const current = live
      .flatMap(appOf)
      .filter(({ name }) => name === candidate.name)
      .slice(0, 1);
    return checkRelease(
      candidate,
      [...withCandidate.filter(({ name }) => name !== candidate.name), ...current].sort((a, b) =>
        a.name.localeCompare(b.name),
      ),
      environment ?? "the default branches",
    );
  });
  return (await Promise.all(findings)).flat();
}
