import type { Expose, FederationApp, SharedUse } from "../../report/federation-app";
import { isReactNative } from "../../report/react-native";
import { totalOf } from "../../report/sizes";
import type { ReportFile, ReportModule } from "../../report/types";
import { moduleOfKey } from "../../toolchains/federation/remote-use";
import type { Wiring } from "../../toolchains/federation/wiring";
import { groupBy, unique } from "../../util/collections";
import { PathIndex } from "../../util/path-index";
import { compareText } from "../../util/paths";
import type { Evidence } from "./merge-evidence";

type FilesOf = (names: readonly string[]) => ReportFile[];

/** Gives sizes to what the evidence says. */
export function describeApp(
  { wiring, packagesIn }: Evidence,
  files: readonly ReportFile[],
  selectors: Map<string, string> | undefined,
): FederationApp {
  const byPath = new Map(files.map((file) => [file.path, file]));
  const index = new PathIndex(byPath.keys());
  const filesOf: FilesOf = (names) => unique(names.flatMap((name) => byPath.get(index.resolve(name) ?? "") ?? []));

  const { name, nameFrom, exposes, lazyFiles = [], remotes, provides, gaps, ...rest } = wiring;
  // What lies in the chunk of a shared package, such as its own dependencies, is shared along with it.
  const sharedFiles = new Set(filesOf(provides.flatMap((each) => each.files)).filter(isLazy));
  const described = exposes.map(({ key, files: names, exports }): Expose => {
    const { module, ...oddKey } = moduleOfKey(key);
    // Under Metro a shared package's bundle can have the same name as an expose's.
    const own = filesOf(names).filter(({ path }) => !path.endsWith(`${module}.bundle`) || path.includes("exposed/"));
    return { name: module, ...oddKey, files: own.map(({ path }) => path), ...totalOf(own), exports };
  });
  const loadedByExposes = filesOf([...described.flatMap((expose) => expose.files), ...lazyFiles]).filter(
    (file) => !sharedFiles.has(file),
  );

  return {
    name: name ?? (exposes.length ? "remote" : "host"),
    nameFrom: name === null ? "none" : nameFrom,
    ...rest,
    container: exposes.length ? rest.container : undefined,
    isNative: isReactNative(files),
    exposes: described,
    remotes: remotes.map((remote) => ({ ...remote, selector: selectors?.get(remote.alias) })),
    shared: sharedOf(wiring, files, filesOf),
    provides: provides.map(({ files: _files, ...provide }) => provide),
    packages: packagesOf(
      files.filter((file) => !sharedFiles.has(file)),
      new Set(described.flatMap((expose) => expose.files)),
    ),
    ownCopies: ownCopiesIn(loadedByExposes, packagesIn, filesOf),
  };
}

const isLazy = ({ load }: ReportFile): boolean => load !== "initial";
const once = <Module extends ReportModule>(modules: Module[]): Module[] => [
  ...new Map(modules.map((module) => [module.path, module])).values(),
];

/** One row for each package: the request for the newest copy, or the offer of one that the app does not use. */
function sharedOf({ provides, consumes }: Wiring, files: readonly ReportFile[], filesOf: FilesOf): SharedUse[] {
  const modulesOf = groupBy(
    files.flatMap((file) => file.modules),
    (module) => module.package,
  );
  const [offers, requests] = [newestByName(provides), newestByName(consumes)];
  return unique([...offers.keys(), ...requests.keys()])
    .sort(compareText)
    .map((name) => {
      const [provide, consume] = [offers.get(name), requests.get(name)];
      const copy = filesOf(provide?.files ?? []).filter(isLazy);
      return {
        name,
        scope: (consume ?? provide)?.scope ?? "default",
        version: consume?.version ?? provide?.version ?? null,
        requiredVersion: consume?.requiredVersion ?? null,
        singleton: consume?.singleton ?? null,
        eager: provide?.eager || (consume ? consume.eager : false),
        strictVersion: consume?.strictVersion ?? null,
        hasFallback: consume?.hasFallback ?? true,
        isCertain: consume?.isCertain ?? true,
        ...totalOf(copy.length ? copy : once(modulesOf.get(name) ?? [])),
      };
    });
}

function newestByName<Row extends { name: string; version: string | null }>(rows: readonly Row[]): Map<string, Row> {
  const newestFirst = (a: Row, b: Row): number =>
    (b.version ?? "").localeCompare(a.version ?? "", "en", { numeric: true });
  return new Map([...groupBy(rows, ({ name }) => name)].map(([name, alike]) => [name, alike.sort(newestFirst)[0]]));
}

function packagesOf(files: ReportFile[], exposed: Set<string>): FederationApp["packages"] {
  const modules = files.flatMap((file) => file.modules.map((module) => ({ ...module, file: file.path })));
  return [...groupBy(modules, (module) => module.package)].flatMap(([name, group]) => {
    // Each app needs its own bundler's runtime, and cannot share it.
    const own = group.filter(({ isRuntime }) => !isRuntime);
    if (name === null || !own.length) return [];
    return [{ name, ...totalOf(once(own)), exposed: totalOf(once(own.filter(({ file }) => exposed.has(file)))) }];
  });
}

function ownCopiesIn(
  files: ReportFile[],
  packagesIn: Evidence["packagesIn"],
  filesOf: FilesOf,
): FederationApp["ownCopies"] {
  const scripts = files.filter(({ kind }) => kind === "js");
  const inStats = new Map(
    [...(packagesIn ?? [])].flatMap(([name, packages]) => filesOf([name]).map((file) => [file, packages] as const)),
  );
  if (!scripts.some((file) => file.modules.length > 0 || inStats.has(file))) return undefined;
  const copies = scripts.flatMap((file) => {
    const mapped = file.modules.flatMap((module) => module.package ?? module.workspace ?? []);
    return (file.modules.length ? mapped : (inStats.get(file) ?? [])).map((name) => ({ name, file: file.path }));
  });
  return [...groupBy(copies, ({ name }) => name).values()].map(([first]) => first);
}
