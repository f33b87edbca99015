import { checkRelease } from "../../federation/check-release";
import { parseMapping } from "../../federation/mappings";
import { identityOf } from "../../federation/names";
import type { FederationFinding, PlacedApp } from "../../federation/types";
import { type BuildInProject } from "../access/authorize";
import { onDefaultBranch } from "../branches/default-branch";
import { appOf, appsOf, liveBuilds, NEWEST, storedMappings, WITH_FACTS } from "./federated-builds";
import type { Runtime } from "./runtime";

/** What a build would break in each of its team's environments, or if there are none, on the default branches. */
export async function checkAgainstEnvironments(
  runtime: Runtime,
  { id, project, label }: BuildInProject,
  remotes: readonly string[] = [],
): Promise<FederationFinding[]> {
  const build = await runtime.db.build.findUniqueOrThrow({ where: { id }, ...WITH_FACTS });
  const [candidate] = appOf(build);
  if (!candidate) return [];
  const scope = { projects: { teamId: project.teamId }, label };
  const mappings = [...(await storedMappings(runtime, scope.projects)), ...remotes.map(parseMapping)];
  const isCandidates = (app: PlacedApp): boolean => identityOf(app) === identityOf(candidate);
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
        where: { ...onDefaultBranch(project), label, sequence: { lt: build.sequence } },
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
    const current = live.flatMap(appOf).filter(isCandidates).slice(0, 1);
    return checkRelease(
      candidate,
      [...withCandidate.filter((app) => !isCandidates(app)), ...current].sort((a, b) => a.name.localeCompare(b.name)),
      environment ?? "the default branches",
      mappings,
    );
  });
  return (await Promise.all(findings)).flat();
}
