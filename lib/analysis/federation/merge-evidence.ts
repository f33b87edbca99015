import type { Consume, RemoteUse } from "../../report/federation-app";
import { moduleOfKey } from "../../toolchains/federation/remote-use";
import type { ScriptSet } from "../../toolchains/federation/script-set";
import type { Declaration, Wiring } from "../../toolchains/federation/wiring";
import { groupBy, unique } from "../../util/collections";

export interface Evidence {
  wiring: Wiring;
  /** By file, as stats tell. */
  packagesIn: Map<string, string[]> | undefined;
}

const WITHOUT_CODE = {
  stats:
    "Its runtime's code is absent or was not recognised, so only its stats were read. They do not show how its container loads, or what it exports.",
  manifest:
    "Its runtime's code is absent or was not recognised, so only its manifest was read. That does not show its share strategy, how its container loads, or what it exports.",
};

/** The code decides, or else the stats, or else the manifest. The others add the names and files that it lacks. */
export function mergeEvidence(
  code: Wiring | undefined,
  declarations: Declaration[],
  scripts: ScriptSet,
): Evidence | null {
  const stats = declarations.find(({ kind }) => kind === "stats");
  const manifests = declarations.filter(({ kind }) => kind === "manifest");
  const manifest = manifests.at(0);
  const ofManifests = manifests.map(({ wiring }) => wiring).filter(({ name }) => name === manifest?.wiring.name);

  let base = code ?? manifest?.complete?.(scripts);
  const best = stats ?? manifest;
  if (!base && best) {
    // Only the runtime that has a share strategy writes a manifest.
    base = { ...best.wiring, rule: manifest?.wiring.rule ?? best.wiring.rule, gaps: [WITHOUT_CODE[best.kind]] };
  }
  if (!base && scripts.unreadable.length)
    base = { name: null, rule: "webpack", exposes: [], remotes: [], provides: [], consumes: [] };
  if (!base) return null;

  const others = [...(stats ? [stats.wiring] : []), ...ofManifests];
  const declaredName = manifest?.wiring.name ?? (base.name && !base.nameFrom ? base.name : stats?.wiring.name);
  const wiring: Wiring = {
    ...withDetailsOf(others, base),
    ...(declaredName && { name: declaredName, nameFrom: undefined }),
    manifestPublicPath: manifest?.wiring.manifestPublicPath,
  };
  return { wiring, packagesIn: stats?.packagesIn };
}

function withDetailsOf(others: readonly Wiring[], base: Wiring): Wiring {
  const exposes = groupBy(
    others.flatMap((other) => other.exposes),
    ({ key }) => moduleOfKey(key).module,
  );
  const provides = groupBy(
    others.flatMap((other) => other.provides),
    nameAndVersionOf,
  );
  const consumes = groupBy(
    others.flatMap((other) => other.consumes),
    ({ name }) => name,
  );
  return {
    ...base,
    exposes: base.exposes.map((expose) => ({
      ...expose,
      files: withListedFiles(expose.files, exposes.get(moduleOfKey(expose.key).module)),
    })),
    provides: base.provides.map((provide) => ({
      ...provide,
      files: withListedFiles(provide.files, provides.get(nameAndVersionOf(provide))),
    })),
    consumes: base.consumes.map((consume) =>
      consume.isCertain ? consume : filledIn(consume, consumes.get(consume.name)),
    ),
    remotes: base.remotes.map(remoteNamer(others.flatMap(({ remotes }) => remotes))),
  };
}

const nameAndVersionOf = ({ name, version }: Wiring["provides"][number]): string => `${name}@${version}`;

/** Code shows which scripts load, but not which style sheets. */
function withListedFiles(files: string[], listings: { files: string[] }[] = []): string[] {
  const listed = listings.flatMap((each) => each.files);
  return unique([...files, ...(files.length ? listed.filter((file) => file.endsWith(".css")) : listed)]);
}

/** One manifest can have the options that the other leaves out. */
function filledIn(consume: Consume, same: Consume[] = []): Consume {
  const known = (option: "eager" | "strictVersion"): boolean | null =>
    same.map((each) => each[option]).find((value) => value !== null) ?? null;
  return { ...consume, eager: known("eager"), strictVersion: known("strictVersion") };
}

/** webpack's code keeps no alias, and of a remote that is a module or a promise, no name either. */
function remoteNamer(listed: RemoteUse[]): (remote: RemoteUse) => RemoteUse {
  const byAddress = groupBy(listed, ({ entry }) => entry);
  const byModules = groupBy(listed, ({ modules }) => modules.join());
  // The modules that are asked of a remote tell it only if no other is asked for the same.
  for (const [modules, alike] of byModules)
    if (alike.some(({ alias }) => alias !== alike[0].alias)) byModules.delete(modules);
  return (remote) => {
    const hasAlias = !remote.isNameless && remote.alias !== remote.name;
    const atAddress = remote.entry === null ? undefined : byAddress.get(remote.entry);
    const withModules = remote.isNameless ? byModules.get(remote.modules.join()) : undefined;
    const same = (atAddress ?? withModules)?.[0];
    if (hasAlias || !same) return remote;
    return { ...remote, alias: same.alias, ...(remote.isNameless && { name: same.name, isNameless: undefined }) };
  };
}
