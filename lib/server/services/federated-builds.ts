import maxSatisfying from "semver/ranges/max-satisfying.js";
import type { Policy } from "../../diff/policy";
import { parseMapping } from "../../federation/mappings";
import { identityOf } from "../../federation/names";
import type { PlacedApp, RemoteMapping } from "../../federation/types";
import type { FederationApp } from "../../report/federation-app";
import { onDefaultBranch } from "../branches/default-branch";
import type { Build, Prisma } from "../generated/client";
import type { Runtime } from "./runtime";

/** Where apps are looked for: some projects of one team, and one label. */
interface Scope {
  projects: Prisma.ProjectWhereInput;
  label: string | null;
}

type AppBuild = Build & { federation: { facts: string } | null; project: { slug: string } };

export const WITH_FACTS = {
  include: { federation: { select: { facts: true } }, project: { select: { slug: true } } },
} as const;

export const NEWEST = { ...WITH_FACTS, orderBy: { sequence: "desc" } } as const;

export const HAS_APPS: Prisma.ProjectWhereInput = { builds: { some: { federation: { isNot: null } } } };

const RELEASES_CONSIDERED = 1000;

const OUTDATED =
  "An earlier version of Chunkscope read it, so only its exposes and versions are checked until it is analysed again.";

export function appOf({ id, federation, project }: AppBuild): PlacedApp[] {
  if (!federation) return [];
  const facts = JSON.parse(federation.facts) as FederationApp;
  return [{ ...facts, ...(!facts.consumes && { gaps: [OUTDATED] }), build: id, label: project.slug }];
}

/** What the projects' rules say about which app a remote is. Each holds for the whole team, as any app may load it. */
export async function storedMappings({ db }: Runtime, projects: Prisma.ProjectWhereInput): Promise<RemoteMapping[]> {
  const rows = await db.project.findMany({ where: projects, select: { policy: true }, orderBy: { slug: "asc" } });
  return rows.flatMap(({ policy }) => (policy as Policy | null)?.remotes ?? []).map(parseMapping);
}

/** One build of each project: the one in an environment, or else the newest on its default branch. */
export async function liveBuilds(
  { db }: Runtime,
  { projects, label }: Scope,
  environment: string | undefined,
): Promise<AppBuild[]> {
  const found = await db.project.findMany({ where: { AND: [projects, HAS_APPS] }, orderBy: { slug: "asc" } });
  const builds = found.map((project) => {
    const live = environment ? { environments: { some: { name: environment } } } : onDefaultBranch(project);
    return db.build.findFirst({ where: { projectId: project.id, label, status: "ready", ...live }, ...NEWEST });
  });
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
export async function appsOf(
  runtime: Runtime,
  scope: Scope,
  builds: AppBuild[],
  pinned: string[] = [],
): Promise<PlacedApp[]> {
  const chosen = new Map(
    builds
      .toSorted((a, b) => a.sequence - b.sequence)
      .flatMap((build) => appOf(build).map((app) => [identityOf(app), { app, build }] as const)),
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
