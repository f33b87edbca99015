import { installFolderOf, packageAt, type PackagePlace } from "../report/package-path";
import { locateSource, type SourceLocation } from "../toolchains/source-location";
import { getOrCreate, groupBy, maxBy, sumOf } from "../util/collections";
import { commonPrefixLength, folderOf, joinPath } from "../util/paths";

export interface ModuleName {
  path: string;
  package: PackagePlace | null;
}

/** The sources that one map, or one output of a bundler's stats, names. */
export interface SourceGroup {
  /** The map's own path, which relative sources start from. */
  from: string;
  names: readonly string[];
}

const LEADING_UPS = /^(\.\.\/)+/;

/** The bundler's own code: every entry needs it, and some of these names stand for different code in each file. */
export const isBundlerCode = (path: string): boolean =>
  /^(webpack\/|rspack\/|\[turbopack\]\/|module_federation\/|__prelude__|polyfill:|data:|external |ignored\|)/.test(
    path,
  );

// With webpack, Next copies the sources of its own files' maps as they are, so they seem to lie above the project.
const NEXT_OWN_SOURCE =
  /^webpack:\/\/_N_E\/(?:\.\.\/)+(src\/(?:(?:client|shared\/lib|next-devtools|lib\/(?:framework|metadata))\/[^?]+|pages\/_(?:app|error)\.tsx))(?:\?.*)?$/;
const NEXT_FOLDER = "node_modules/next";
// A loader that runs on no file, as those for Next's entries do, leaves at most a hash for a name.
const NAMELESS = /^webpack:\/\/[^/]*\/(\?\w*)?$/;

/** Where a source really was, for the names that mislead. */
function placeSource(name: string, nextFolder: string): SourceLocation {
  if (NAMELESS.test(name)) return { base: "other", path: "webpack/generated" };
  const inNext = NEXT_OWN_SOURCE.exec(name)?.[1];
  return inNext ? { base: "project", path: joinPath(nextFolder, inNext) } : locateSource(name);
}

/** The module path of a source: relative to the project, and the same from every bundler and machine. */
export function modulePathOf(name: string, projectRoot: string | null, nextFolder: string = NEXT_FOLDER): string {
  return relativePath(placeSource(name, nextFolder), projectRoot);
}

function relativePath({ base, path }: SourceLocation, projectRoot: string | null): string {
  if (base === "other") return path;
  if (base !== "absolute") return path.replace(LEADING_UPS, "");
  // As with a relative source, a file outside the project loses the way up to it.
  const segments = path.split("/");
  return segments
    .slice(Math.min(commonPrefixLength(segments, projectRoot?.split("/") ?? []), segments.length - 1))
    .join("/");
}

/** Names the modules of a whole build, since one map alone may not show the project's root or a package's copies. */
export class ModuleNamer {
  readonly projectRoot: string | null;
  private readonly nextFolder: string;
  private readonly locations = new Map<string, SourceLocation>();
  /** Roots that two copies would share once their `../` is gone, and the place of the copy that keeps the name. */
  private readonly contested = new Map<string, number>();

  constructor(groups: readonly SourceGroup[]) {
    this.nextFolder = findNextFolder(groups);
    const locations = groups.flatMap((group) => group.names.map((name) => this.locate(name)));
    this.projectRoot = findProjectRoot(locations.filter(({ base }) => base === "absolute").map(({ path }) => path));

    // Paths from the bundler's context compare across maps. Those from a map's folder compare only within that map,
    // because maps are often moved after the build.
    const acrossMaps = new Map<string, Set<number>>();
    for (const { from, names } of groups) {
      const withinMap = new Map<string, Set<number>>();
      for (const name of names) {
        const location = this.locate(name);
        const root = this.plainName(location).package?.root;
        if (!root) continue;
        const heights = getOrCreate(location.base === "map" ? withinMap : acrossMaps, root, () => new Set<number>());
        if (heights.add(this.heightOf(location, from)).size > 1) this.contested.set(root, Math.min(...heights));
      }
    }
  }

  nameOf(source: string, from: string): ModuleName {
    const location = this.locate(source);
    const name = this.plainName(location);
    const nearest = name.package ? this.contested.get(name.package.root) : undefined;
    if (!name.package || nearest === undefined) return name;
    const ups = "../".repeat(Math.max(0, this.heightOf(location, from) - nearest));
    return { path: name.path, package: { ...name.package, root: ups + name.package.root } };
  }

  private locate(name: string): SourceLocation {
    return getOrCreate(this.locations, name, () => placeSource(name, this.nextFolder));
  }

  private plainName(location: SourceLocation): ModuleName {
    const path = relativePath(location, this.projectRoot);
    return { path, package: location.base === "other" ? null : packageAt(path) };
  }

  /** How many folders above a common starting point the source's path begins. */
  private heightOf({ base, path }: SourceLocation, from: string): number {
    if (base === "absolute") {
      const root = this.projectRoot?.split("/") ?? [];
      return root.length - commonPrefixLength(path.split("/"), root);
    }
    const ups = (LEADING_UPS.exec(path)?.[0].length ?? 0) / "../".length;
    return base === "map" ? ups - (from.split("/").length - 1) : ups;
  }
}

/** Where Next is installed, as those of its files show that have no map of their own. */
function findNextFolder(groups: readonly SourceGroup[]): string {
  for (const name of groups.flatMap(({ names }) => names.filter((each) => each.includes(NEXT_FOLDER)))) {
    const { base, path } = locateSource(name);
    const place = base === "project" ? packageAt(path) : null;
    if (place?.name === "next") return place.root;
  }
  return NEXT_FOLDER;
}

function findProjectRoot(paths: string[]): string | null {
  if (!paths.length) return null;
  const byFolder = groupBy(paths, installFolderOf);
  const ownPaths = (byFolder.get(null) ?? []).filter((path) => !packageAt(path));
  const folders = [...byFolder.keys()].filter((folder) => folder !== null);
  const holds = (folder: string, path: string): boolean => !folder || `${path}/`.startsWith(`${folder}/`);
  // A globally installed tool brings a `node_modules` too; the project's is the one with its code under it.
  const ownCount = (folder: string): number => sumOf(ownPaths, (path) => Number(holds(folder, path)));
  const outermost = folders.filter((folder) => !folders.some((other) => other !== folder && holds(other, folder)));
  const best = maxBy(outermost, (folder) => ownCount(folder) * paths.length + (byFolder.get(folder)?.length ?? 0));
  if (best !== undefined) return best;

  const [first = [], ...others] = (ownPaths.length ? ownPaths : paths).map((path) => folderOf(path).split("/"));
  const shared = first.slice(
    0,
    others.reduce((length, other) => Math.min(length, commonPrefixLength(first, other)), first.length),
  );
  const sourceFolder = shared.lastIndexOf("src");
  return (sourceFolder < 0 ? shared : shared.slice(0, sourceFolder)).join("/");
}
