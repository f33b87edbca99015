import { byImportance } from "../analysis/findings/order";
import { totalOf } from "../report/sizes";
import type { Sizes } from "../report/types";
import { groupBy, reachable, unique } from "../util/collections";
import { sharedAs } from "./app-index";
import { copyFindings } from "./findings/copies";
import { exposeFindings, importFindings } from "./findings/imports";
import { loadingFaults } from "./findings/loading";
import { chunkGlobalFindings, nativeHostFindings } from "./findings/page";
import { sharingFindings } from "./findings/sharing";
import { missingRemote, unlinkedApps, unreadParts } from "./findings/unchecked";
import { isResolved, type Link, linkApps, type ResolvedLink } from "./links";
import { withDistinctNames } from "./names";
import { playVisit, type Visit } from "./runtimes/visit";
import type { Federation, FederationFinding, PlacedApp, RemoteMapping, Resolution } from "./types";

/** The same fault under two hosts is one finding. */
export const keyOfFinding = ({ code, app, remote, module, package: packageName, name }: FederationFinding): string =>
  JSON.stringify([code, code === "unshared-duplicate" ? null : app, remote, module, packageName, name]);

/** Links apps that were built apart, and predicts what their runtimes will do. */
export function federate(given: readonly PlacedApp[], mappings: readonly RemoteMapping[] = []): Federation {
  const apps = withDistinctNames(given);
  const links = linkApps(apps, mappings);
  const resolved = links.filter(isResolved);
  const faults = new Map(resolved.map((link) => [link, loadingFaults(link)]));
  const loadable = resolved.filter((link) => !faults.get(link)?.some(({ isFatal }) => isFatal));
  const hosts = hostsAmong(apps, resolved);
  const loadableFrom = groupBy(loadable, ({ from }) => from);
  const visits = hosts.map((host) => playVisit(host, loadableFrom));
  const linksFrom = groupBy(links, ({ from }) => from);
  const linksTo = groupBy(resolved, ({ to }) => to);

  const findings = [
    ...links.filter((link) => !isResolved(link)).map(missingRemote),
    ...[...faults.values()].flat().map(({ finding }) => finding),
    ...resolved.flatMap(importFindings),
    ...apps.flatMap((app) => [...exposeFindings(app, linksTo.get(app) ?? []), ...unreadParts(app)]),
    ...unlinkedApps(apps, links),
    ...visits.flatMap((visit) => [
      ...sharingFindings(visit),
      ...copyFindings(visit),
      ...chunkGlobalFindings(visit.apps),
      ...nativeHostFindings(visit.host),
    ]),
  ].sort(byImportance);

  return {
    apps: apps.map((app) => describeApp(app, linksFrom.get(app) ?? [])),
    edges: apps.flatMap((app) => edgesOf(app, linksFrom.get(app) ?? [])),
    hosts: hosts.map(({ name }) => name),
    resolutions: visits.flatMap(resolutionsOf),
    sharing: visits.flatMap(sharingOf),
    findings: [...groupBy(findings, keyOfFinding).values()].map(([first]) => first),
  };
}

function hostsAmong(apps: readonly PlacedApp[], links: readonly ResolvedLink[]): PlacedApp[] {
  const remotes = new Set(links.filter(({ from, to }) => from !== to).map(({ to }) => to));
  const hosts = apps.filter((app) => !remotes.has(app));
  const linksFrom = groupBy(links, ({ from }) => from);
  const loaded = new Set<PlacedApp>();
  const unloadedRemotesOf = (app: PlacedApp): PlacedApp[] =>
    (linksFrom.get(app) ?? []).map(({ to }) => to).filter((remote) => !loaded.has(remote));
  const load = (starts: PlacedApp[]): void => reachable(starts, unloadedRemotesOf).forEach((app) => loaded.add(app));
  load(hosts);
  // In a cycle that nothing leads into, any app may be the one that is visited.
  for (const app of apps) {
    if (loaded.has(app)) continue;
    hosts.push(app);
    load([app]);
  }
  return hosts;
}

function describeApp(
  { exposes, packages, ownCopies, label, ...app }: PlacedApp,
  links: Link[],
): Federation["apps"][number] {
  return {
    ...app,
    remotes: links.map(({ use, to, reason }) => ({ ...use, ...(to && { app: to.name, linkedBy: reason }) })),
    exposes: exposes.map(({ name }) => name),
    exposeDetails: exposes,
  };
}

function edgesOf(app: PlacedApp, links: Link[]): Federation["edges"] {
  return [...groupBy(links, ({ to, use }) => to?.name ?? use.name)].map(([to, same]) => ({
    from: app.name,
    to,
    modules: unique(same.flatMap(({ use }) => use.modules)),
  }));
}

function resolutionsOf({ host, answers }: Visit): Resolution[] {
  return answers.map(({ app, consume, version, provider, outcome, otherwise }) => ({
    host: host.name,
    app: app.name,
    package: consume.name,
    version,
    provider: provider?.name ?? null,
    outcome,
    requiredVersion: consume.requiredVersion,
    ...(otherwise?.version && { otherwise: otherwise.version }),
  }));
}

function sharingOf({ host, answers }: Visit): Federation["sharing"] {
  return [...groupBy(answers, ({ consume }) => consume.name)].map(([name, same]) => {
    const copyOf = (app: PlacedApp | null): Sizes[] => (app ? sharedAs(app, name) : []);
    const users = [...groupBy(same, ({ app }) => app).values()].map(([first]) => first);
    const providers = new Set(users.map(({ provider, app }) => provider ?? app));
    const loaded = totalOf([...providers].flatMap(copyOf));
    // Unshared, each app would load its own copy, or one like the provider's.
    const unshared = totalOf(users.flatMap(({ app, provider }) => copyOf(copyOf(app)[0]?.bytes ? app : provider)));
    const fallbacks = totalOf(users.filter(({ app }) => !providers.has(app)).flatMap(({ app }) => copyOf(app)));
    return {
      host: host.name,
      package: name,
      saved: { bytes: Math.max(0, unshared.bytes - loaded.bytes), gzip: Math.max(0, unshared.gzip - loaded.gzip) },
      fallbacks,
    };
  });
}
