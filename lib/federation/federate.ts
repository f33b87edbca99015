import { byImportance } from "../analysis/findings/order";
import { totalOf } from "../report/sizes";
import { groupBy, reachable, unique } from "../util/collections";
import { InputError } from "../util/input-error";
import { duplicateFindings, linkFindings, nativeHostFindings, sharingFindings, type Visit } from "./findings";
import { resolveShared } from "./resolve-shared";
import type { Federation, FederationFinding, PlacedApp } from "./types";

/** The same fault under two hosts is one finding. */
export const keyOfFinding = ({ code, app, remote, module, package: name }: FederationFinding): string =>
  JSON.stringify([code, code === "unshared-duplicate" ? null : app, remote, module, name]);

/** Links apps that were built apart, and predicts what their runtimes will do. */
export function federate(apps: readonly PlacedApp[]): Federation {
  const byName = new Map(apps.map((app) => [app.name, app]));
  const twin = apps.find((app) => byName.get(app.name) !== app);
  if (twin) throw new InputError(`Two of the builds are both the container ${twin.name}. Give one build of each app.`);

  const loadedBy = (host: PlacedApp): PlacedApp[] => [
    ...reachable([host], (app) => app.remotes.flatMap(({ name }) => byName.get(name) ?? [])),
  ];
  const hosts = apps.filter(
    (app) => !apps.some((other) => other !== app && other.remotes.some(({ name }) => name === app.name)),
  );
  // In a cycle that nothing leads into, any app may be the one that is visited.
  for (const app of apps) if (!hosts.some((host) => loadedBy(host).includes(app))) hosts.push(app);
  const visits = hosts.map(loadedBy).map((some): Visit => ({ apps: some, resolutions: resolveShared(some) }));
  const findings = [
    ...linkFindings(apps),
    ...visits.flatMap((visit) => [
      ...sharingFindings(visit),
      ...duplicateFindings(visit),
      ...nativeHostFindings(visit),
    ]),
  ].sort(byImportance);

  return {
    apps: apps.map(({ exposes, packages, ...app }) => ({
      ...app,
      exposes: exposes.map(({ name }) => name),
      exposeDetails: exposes,
    })),
    edges: apps.flatMap((app) =>
      [...groupBy(app.remotes, ({ name }) => name)].map(([to, uses]) => ({
        from: app.name,
        to,
        modules: unique(uses.flatMap(({ modules }) => modules)),
      })),
    ),
    hosts: hosts.map(({ name }) => name),
    resolutions: visits.flatMap(({ resolutions }) => resolutions),
    sharing: visits.flatMap(sharingOf),
    findings: [...groupBy(findings, keyOfFinding).values()].map(([first]) => first),
  };
}

function sharingOf({ apps, resolutions }: Visit): Federation["sharing"] {
  return [...groupBy(resolutions, (resolution) => resolution.package)].map(([name, all]) => {
    const copyOf = (app: string | null): { bytes: number; gzip: number }[] =>
      apps.find((each) => each.name === app)?.shared.filter((use) => use.name === name) ?? [];
    const providers = unique(all.map(({ provider, app }) => provider ?? app));
    const loaded = totalOf(providers.flatMap(copyOf));
    // Unshared, each app would load its own copy, or one like the provider's.
    const unshared = totalOf(
      all.flatMap(({ app, provider }) => (copyOf(app)[0]?.bytes ? copyOf(app) : copyOf(provider))),
    );
    const fallbacks = totalOf(all.filter(({ app }) => !providers.includes(app)).flatMap(({ app }) => copyOf(app)));
    return {
      host: apps[0].name,
      package: name,
      saved: { bytes: Math.max(0, unshared.bytes - loaded.bytes), gzip: Math.max(0, unshared.gzip - loaded.gzip) },
      fallbacks,
    };
  });
}
