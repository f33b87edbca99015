import { packageAt, type PackagePlace } from "../report/package-path";
import type { Naming, Report } from "../report/types";
import { isRuntime } from "../toolchains/bundler-habits";
import { ANCHOR_PACKAGES, locateSource } from "../toolchains/locate-source";
import type { SourceLocation } from "../toolchains/source-location";
import { getOrCreate, unique } from "../util/collections";
import { commonPrefixLength } from "../util/paths";
import { libraryNamespacesIn } from "./library-namespaces";
import { findProjectRoot } from "./project-root";

export interface ModuleName {
  path: string;
  package: PackagePlace | null;
  isRuntime: boolean;
}

/** The sources that one map, or one output of a bundler's stats, names. */
export interface SourceGroup {
  /** The map's own path, which relative sources start from. */
  from: string;
  names: readonly string[];
}

const LEADING_UPS = /^(\.\.\/)+/;
const NAMELESS_LIBRARY = "(library)";

/**
 * The one place where a source's name becomes a module's path. One map alone may not show the project's root or a
 * package's copies, so a namer learns from the whole build, and the report keeps what it learnt.
 */
export class ModuleNamer {
  private readonly libraries: Set<string | undefined>;
  private readonly rootSegments: string[];
  private readonly plainNames = new Map<string, ModuleName>();
  private readonly depths = new Map<string, number>();
  private readonly contested: Map<string, number>;

  constructor(
    readonly learnt: Pick<Report, "projectRoot" | "naming">,
    private readonly locations: Map<string, SourceLocation> = new Map(),
  ) {
    this.libraries = new Set(learnt.naming?.libraries);
    this.rootSegments = learnt.projectRoot?.split("/") ?? [];
    this.contested = new Map(Object.entries(learnt.naming?.contestedRoots ?? {}));
  }

  /** One that has learnt nothing yet, which is all that most builds need. */
  static unlearnt(): ModuleNamer {
    return new ModuleNamer({ projectRoot: null });
  }

  /** Works out names before they are asked for, as while a file is being compressed. */
  prepare(sources: Iterable<string>): void {
    for (const source of sources) this.plainName(source);
  }

  /** What `unlearnt` has prepared is used as far as it still holds. */
  static learn(groups: readonly SourceGroup[], unlearnt: ModuleNamer = ModuleNamer.unlearnt()): ModuleNamer {
    const names = groups.flatMap((group) => group.names);
    const naming: Naming = {};
    const packageRoots = findAnchors(names);
    if (packageRoots.size) naming.packageRoots = Object.fromEntries(packageRoots);

    const locator = packageRoots.size ? new ModuleNamer({ projectRoot: null, naming }) : unlearnt;
    const { locations } = locator;
    const locationsOf = (some: readonly string[]): SourceLocation[] => some.map((name) => locator.locate(name));
    const absolute = locationsOf(names).filter(({ base }) => base === "absolute");
    const projectRoot = findProjectRoot(absolute.map(({ path }) => path));
    const libraries = unique(groups.flatMap((group) => libraryNamespacesIn(locationsOf(group.names), group.from)));
    if (libraries.length) naming.libraries = libraries.sort();

    const hasNaming = Object.keys(naming).length > 0;
    const learnt = hasNaming ? { projectRoot, naming } : { projectRoot };
    const namer = hasNaming || projectRoot !== null ? new ModuleNamer(learnt, locations) : unlearnt;
    const contested = namer.findContestedRoots(groups);
    if (!contested.size) return namer;
    return new ModuleNamer(
      { projectRoot, naming: { ...naming, contestedRoots: Object.fromEntries(contested) } },
      locations,
    );
  }

  /** The module path of a source: relative to the project, and the same from every bundler and machine. */
  pathOf(source: string): string {
    const { base, path, namespace } = this.locate(source);
    if (base === "other") return path;
    if (this.libraries.has(namespace)) return `${namespace || NAMELESS_LIBRARY}/${path.replace(LEADING_UPS, "")}`;
    if (base !== "absolute") return path.replace(LEADING_UPS, "");
    // As with a relative source, a file outside the project loses the way up to it.
    const segments = path.split("/");
    return segments.slice(Math.min(commonPrefixLength(segments, this.rootSegments), segments.length - 1)).join("/");
  }

  /** With the copy of the package that it is in. `from` is the path of the map that names it. */
  nameOf(source: string, from: string): ModuleName {
    const name = this.plainName(source);
    const nearest = name.package ? this.contested.get(name.package.root) : undefined;
    if (!name.package || nearest === undefined) return name;
    const ups = "../".repeat(Math.max(0, (this.heightOf(source, from) ?? nearest) - nearest));
    return { ...name, package: { ...name.package, root: ups + name.package.root } };
  }

  private depthOf(map: string): number {
    return getOrCreate(this.depths, map, () => map.split("/").length - 1);
  }

  private locate(source: string): SourceLocation {
    return getOrCreate(this.locations, source, () => locateSource(source, this.learnt.naming?.packageRoots));
  }

  private plainName(source: string): ModuleName {
    return getOrCreate(this.plainNames, source, () => {
      const path = this.pathOf(source);
      const place = this.locate(source).base === "other" ? null : packageAt(path);
      return { path, package: place, isRuntime: !place && isRuntime(path) };
    });
  }

  /** How many folders above a common starting point the source's path begins; null if its name does not tell. */
  heightOf(source: string, from: string): number | null {
    const { base, path, namespace, isHeightUnknown } = this.locate(source);
    if (base === "other" || isHeightUnknown || this.libraries.has(namespace)) return null;
    if (base === "absolute") return this.rootSegments.length - commonPrefixLength(path.split("/"), this.rootSegments);
    let ups = 0;
    while (path.startsWith("../", ups * "../".length)) ups++;
    return base === "map" ? ups - this.depthOf(from) : ups;
  }

  /**
   * Paths from the bundler's context compare across maps. Those from a map's folder compare only within that map,
   * because maps are often moved after the build.
   */
  private findContestedRoots(groups: readonly SourceGroup[]): Map<string, number> {
    const contested = new Map<string, number>();
    const acrossMaps = new Map<string, Set<number>>();
    for (const { from, names } of groups) {
      const withinMap = new Map<string, Set<number>>();
      for (const name of names) {
        const root = this.plainName(name).package?.root;
        const height = root ? this.heightOf(name, from) : null;
        if (!root || height === null) continue;
        const location = this.locate(name);
        const heights = getOrCreate(location.base === "map" ? withinMap : acrossMaps, root, () => new Set<number>());
        if (heights.add(height).size > 1) contested.set(root, Math.min(...heights));
      }
    }
    return contested;
  }
}

/** Where the packages that toolchains ask about are installed, as those of their files show that are named rightly. */
function findAnchors(names: readonly string[]): Map<string, string> {
  const roots = new Map<string, string>();
  for (const anchor of ANCHOR_PACKAGES) {
    const folder = `node_modules/${anchor}`;
    const place = names
      .filter((name) => name.includes(folder))
      .map((name) => locateSource(name))
      .map(({ base, path }) => (base === "project" ? packageAt(path) : null))
      .find((candidate) => candidate?.name === anchor);
    if (place && place.root !== folder) roots.set(anchor, place.root);
  }
  return roots;
}
