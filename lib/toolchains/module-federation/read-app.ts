import type { BuildFile } from "../../formats/build-file";
import type { Expose, FederationApp, RemoteUse, SharedUse } from "../../report/federation-app";
import { isReactNative } from "../../report/react-native";
import { totalOf } from "../../report/sizes";
import type { ReportFile, ReportModule } from "../../report/types";
import { decodeText } from "../../sourcemap/encoding";
import { groupBy, unique } from "../../util/collections";
import { PathIndex } from "../../util/path-index";
import type { Build } from "../build";
import { readWebpackStats } from "../webpack/stats";
import { type CodeFederation, federationOfCode, remoteModulesIn } from "./code";
import { type FederationManifest, readFederationManifest, readZephyrSelectors } from "./manifest";
import { federationOfStats, type StatsFederation } from "./stats";

interface Evidence {
  /** `mf-stats.json` first, as it says more. */
  manifests: FederationManifest[];
  stats: StatsFederation | undefined;
  code: CodeFederation[];
  scripts: string[];
  filesOf(names: string[]): ReportFile[];
}

const VERSION = /^\d+\.\d+\.\d+(-[\w.-]+)?(\+[\w.-]+)?$/;

/** "name@url" is how a remote's container name and address are written. */
function splitAddress(text: string | null | undefined): { name: string | null; entry: string | null } {
  const [, name = null, entry = null] = /^(@?[^@:\s]+)@(.+)$/.exec(text ?? "") ?? [];
  return { name, entry: entry ?? (text?.includes("/") && !text.startsWith("@") ? text : null) };
}

/** What a build's manifests and stats declare. */
interface Declarations extends Pick<Evidence, "manifests" | "stats"> {
  /** By remote alias, from `zephyr:dependencies`. */
  selectors: Map<string, string> | undefined;
}

/** Null unless the build is part of a federation. */
export async function readDeclarations(
  build: Build,
  paths: Record<"manifests" | "stats" | "packages", string[]>,
): Promise<Declarations | null> {
  let stats: StatsFederation | undefined;
  for (const path of paths.stats)
    stats ??= (await build.readJson(path, readWebpackStats))?.map(federationOfStats).find((found) => found !== null);
  const read = await Promise.all(
    paths.manifests.toReversed().map((path) => build.readJson(path, readFederationManifest)),
  );
  const manifests = read
    .filter((manifest) => manifest !== undefined)
    .filter(({ name }, _, all) => name === all[0].name);
  if (!manifests.length && !stats) return null;
  const [selectors] = await Promise.all(paths.packages.map((path) => build.readJson(path, readZephyrSelectors)));
  return { manifests, stats, selectors };
}

/** What a build says of its part in a federation. Stats and built code are trusted before the manifest. */
export async function readFederationApp(
  { manifests, stats, selectors }: Declarations,
  files: readonly ReportFile[],
  shipped: readonly BuildFile[],
): Promise<FederationApp> {
  const byPath = new Map(files.map((file) => [file.path, file]));
  const index = new PathIndex(byPath.keys());
  const scripts = await Promise.all(
    shipped.filter(({ path }) => byPath.get(path)?.kind === "js").map(async (file) => decodeText(await file.read())),
  );
  const evidence: Evidence = {
    manifests,
    stats,
    scripts,
    code: scripts.map(federationOfCode),
    filesOf: (names) => unique(names.flatMap((name) => byPath.get(index.resolve(name) ?? "") ?? [])),
  };

  const modules = files.flatMap((file) => file.modules);
  const exposes = exposesOf(evidence);
  const shared = sharedOf(evidence, modules);
  const isEnhanced =
    manifests.length > 0 ||
    modules.some((module) => module.package?.startsWith("@module-federation/")) ||
    scripts.some((script) => script.includes("__FEDERATION__"));
  // What lies in the chunk of a shared package, such as its own dependencies, is shared along with it.
  const sharedFiles = new Set(
    evidence
      .filesOf([
        ...manifests.flatMap((each) => each.shared.flatMap(({ assets }) => assets)),
        ...(stats?.provided.flatMap((each) => each.files) ?? []),
      ])
      .filter(({ load }) => load !== "initial"),
  );
  const exposed = new Set(exposes.flatMap((expose) => expose.files));
  const own = files
    .filter((file) => !sharedFiles.has(file))
    .flatMap((file) => file.modules.map((module) => ({ ...module, file: file.path })));
  const once = (some: typeof own): ReportModule[] => [...new Map(some.map((module) => [module.path, module])).values()];
  return {
    name:
      manifests[0]?.name ??
      stats?.containerName ??
      evidence.code.find(({ uniqueName }) => uniqueName)?.uniqueName ??
      "host",
    rule: !isEnhanced
      ? "webpack"
      : evidence.code.some(({ isLoadedFirst }) => isLoadedFirst)
        ? "loaded-first"
        : "version-first",
    isNative: isReactNative(files),
    exposes,
    remotes: remotesOf(evidence).map((remote) => ({
      ...remote,
      ...(selectors?.has(remote.alias) && { selector: selectors.get(remote.alias) }),
    })),
    shared,
    packages: [...groupBy(own, (module) => module.package)].flatMap(([name, group]) =>
      name === null
        ? []
        : [{ name, ...totalOf(once(group)), exposed: totalOf(once(group.filter(({ file }) => exposed.has(file)))) }],
    ),
  };
}

function exposesOf({ manifests, stats, filesOf }: Evidence): Expose[] {
  const declared = [
    ...(stats?.exposes ?? []),
    ...manifests.flatMap((manifest) =>
      manifest.exposes.map(({ name, assets }) => ({ name: name.replace(/^\.\//, ""), files: assets })),
    ),
  ];
  return [...groupBy(declared, ({ name }) => name)].map(([name, all]) => {
    // Metro's manifest lists an expose's sources where its files should be.
    const files = filesOf([...all.flatMap((each) => each.files), `exposed/${name}.bundle`]).filter(
      ({ path }) => !path.endsWith(`${name}.bundle`) || path.includes("exposed/"),
    );
    return { name, files: files.map(({ path }) => path), ...totalOf(files) };
  });
}

function remotesOf({ manifests, stats, scripts }: Evidence): RemoteUse[] {
  const rows = manifests
    .flatMap((manifest) => manifest.remotes)
    .map((row) => ({
      ...row,
      alias: row.alias ?? splitAddress(row.federationContainerName).name ?? row.federationContainerName,
    }));
  return unique([...(stats?.remotes ?? []), ...rows].map(({ alias }) => alias)).map((alias) => {
    const built = stats?.remotes.find((remote) => remote.alias === alias);
    const listed = rows.filter((row) => row.alias === alias);
    const [fromStats, fromManifest] = [splitAddress(built?.address), splitAddress(listed[0]?.federationContainerName)];
    // Under Metro the module's name is a placeholder, and the container's name holds the address.
    const named = listed.flatMap(({ moduleName, entry }) =>
      moduleName && moduleName !== "UNKNOWN" && entry !== "*" ? [moduleName.replace(/^\.\//, "")] : [],
    );
    const known = built?.modules ?? (named.length ? named : null);
    const containerName = fromManifest.entry ? fromManifest.name : listed[0]?.federationContainerName;
    return {
      alias,
      name: fromStats.name ?? containerName ?? alias,
      entry: fromStats.entry ?? fromManifest.entry ?? listed[0]?.entry ?? null,
      modules: unique(known ?? scripts.flatMap((script) => remoteModulesIn(script, alias))).sort(),
      areModulesCertain: known !== null,
    };
  });
}

function sharedOf({ manifests, stats, code, filesOf }: Evidence, modules: ReportModule[]): SharedUse[] {
  const listed = manifests.flatMap((manifest) => manifest.shared);
  // The code comes first: Rspack's stats can leave out that a package is a singleton.
  const consumed = [...code.flatMap((each) => each.consumed), ...(stats?.consumed ?? [])];
  const early = code.find(({ earlyShared }) => earlyShared)?.earlyShared;
  return unique([...(stats?.provided ?? []), ...consumed, ...listed].map(({ name }) => name))
    .sort()
    .map((name) => {
      const is = (each: { name: string }): boolean => each.name === name;
      const [provided, built, entry] = [stats?.provided.find(is), consumed.find(is), listed.find(is)];
      const version = stats ? provided?.version : entry?.version;
      const files = filesOf([...(provided?.files ?? []), ...(entry?.assets ?? [])]).filter(
        ({ load }) => load !== "initial",
      );
      const own = [
        ...new Map(modules.filter((module) => module.package === name).map((module) => [module.path, module])).values(),
      ];
      const hasCopy = modules.length === 0 || !early || own.length > 0;
      return {
        name,
        scope: built?.scope ?? provided?.scope ?? entry?.shareScope ?? "default",
        // Manifests may have a range or "*" here.
        version: version && VERSION.test(version) && hasCopy ? version : null,
        requiredVersion: built ? built.requiredVersion : (entry?.requiredVersion ?? null),
        singleton: built?.singleton ?? entry?.singleton ?? null,
        eager: built?.eager ?? early?.includes(name) ?? entry?.eager ?? null,
        strictVersion: built?.strictVersion ?? entry?.strictVersion ?? null,
        hasFallback: (stats?.consumed.find(is)?.hasFallback ?? true) && hasCopy,
        isCertain: built !== undefined,
        ...totalOf(files.length ? files : own),
      };
    });
}
