// What the apps of one visit need of each other to run in one page.
import { groupBy, groupByEach, maxBy, unique } from "../../util/collections";
import { listOf } from "../../util/wording";
import type { FederationFinding, PlacedApp } from "../types";

/** Apps with one global for their chunks each take the other's modules, and mark the other's chunks as loaded. */
export function chunkGlobalFindings(apps: readonly PlacedApp[]): FederationFinding[] {
  const withGlobal = apps.filter(({ chunkGlobal }) => chunkGlobal);
  return [...groupBy(withGlobal, ({ chunkGlobal }) => chunkGlobal).values()].flatMap(clashesAmong);
}

function clashesAmong(apps: readonly PlacedApp[]): FederationFinding[] {
  const idsOf = (index: number): string[] => apps[index].container?.chunkIds ?? [];
  const holders = groupByEach(apps.keys(), idsOf);
  return apps.slice(1).map((app, before) => {
    const firstHolders = idsOf(before + 1).flatMap((id) => holders.get(id)?.[0] ?? []);
    const rival = maxBy(
      firstHolders.filter((index) => index <= before),
      (index) => -index,
    );
    const first = apps[rival ?? 0];
    const outcome =
      rival === undefined
        ? "Wherever their chunks or modules have the same id, the code of one will run in place of the other's."
        : "Their exposes have chunks of the same id, so the code of one will run in place of the other's.";
    return {
      code: "chunk-global-clash",
      severity: rival === undefined ? "warning" : "error",
      app: app.name,
      remote: first.name,
      message: `${first.name} and ${app.name} both load their chunks through the global ${app.chunkGlobal}. ${outcome} Give each app its own output.uniqueName.`,
    };
  });
}

export function nativeHostFindings(host: PlacedApp): FederationFinding[] {
  const uses = ["react", "react-native"]
    .map((name) => ({ name, use: host.shared.find((use) => use.name === name) }))
    .filter(({ use }) => !use?.eager);
  if (!host.isNative || !host.remotes.length || host.exposes.length || !uses.length) return [];
  const isCertain = uses.some(({ use }) => use?.eager !== null);
  const names = listOf(unique(uses.map(({ name }) => name)));
  const message = isCertain
    ? `The React Native host ${host.name} does not share ${names} eagerly. The app must register its root component before anything can be fetched, so it will fail at start. Share both with eager and singleton set.`
    : `The build does not tell whether the React Native host ${host.name} shares ${names} eagerly, as it must. Add its bundle as JavaScript, or its stats, to check.`;
  return [{ code: "host-not-eager", severity: isCertain ? "error" : "info", app: host.name, message }];
}
