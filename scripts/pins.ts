// npm ignores a lock file or a shrinkwrap inside a tarball. But where a package names a version itself, npm gives that
// one to every dependency whose range allows it. So the packed package.json names all that the lock file would install.
import semver from "semver";

export interface Manifest {
  version?: string;
  dependencies?: Record<string, string>;
  optionalDependencies?: Record<string, string>;
  peerDependencies?: Record<string, string>;
  peerDependenciesMeta?: Record<string, { optional?: boolean }>;
  /** The names that `withPins` added. */
  pinnedDependencies?: string[];
}

/** A lock file's `packages`, by folder. The project's own is "". */
export type LockedPackages = Record<string, Manifest>;

const NEAREST_FOLDER = /(^|\/)node_modules\/(@[^/]+\/)?[^/]+$/;

/** Where Node finds a package from the one in `folder`. */
function folderOf(name: string, folder: string, packages: LockedPackages): string | undefined {
  const candidate = `${folder && `${folder}/`}node_modules/${name}`;
  if (candidate in packages) return candidate;
  return folder ? folderOf(name, folder.replace(NEAREST_FOLDER, ""), packages) : undefined;
}

/** The folders that an install has, and those of them that something asks for by a range. */
function walk(
  packages: LockedPackages,
  withOptional: boolean,
): { installed: Set<string>; ranged: Map<string, string> } {
  const installed = new Set([""]);
  const ranged = new Map<string, string>();
  for (const from of installed) {
    const { dependencies, optionalDependencies, peerDependencies = {}, peerDependenciesMeta } = packages[from];
    const peers = Object.entries(peerDependencies).filter(([name]) => !peerDependenciesMeta?.[name]?.optional);
    for (const [name, range] of [
      ...Object.entries({ ...dependencies, ...(withOptional && optionalDependencies) }),
      ...peers,
    ]) {
      const folder = folderOf(name, from, packages);
      if (!folder) continue;
      installed.add(folder);
      if (!semver.valid(range)) ranged.set(folder, name);
    }
  }
  return { installed, ranged };
}

/** `unpinned` has the second versions of a package, which a manifest has no way to name. */
export function withPins(manifest: Manifest, packages: LockedPackages): { pinned: Manifest; unpinned: string[] } {
  const required = walk(packages, false).installed;
  const { installed, ranged } = walk(packages, true);
  const [dependencies, optionalDependencies] = [{ ...manifest.dependencies }, { ...manifest.optionalDependencies }];
  const pinnedDependencies: string[] = [];
  const unpinned: string[] = [];
  for (const [folder, name] of ranged) {
    const { version = "" } = packages[folder];
    // The lock file may keep the outermost place for a version that only development needs.
    const outermost = `node_modules/${name}`;
    const named =
      dependencies[name] ??
      optionalDependencies[name] ??
      (installed.has(outermost) ? packages[outermost].version : version);
    if (named !== version) unpinned.push(`${name}@${version}`);
    else if (!(name in dependencies || name in optionalDependencies)) {
      (required.has(folder) ? dependencies : optionalDependencies)[name] = version;
      pinnedDependencies.push(name);
    }
  }
  return { pinned: { ...manifest, dependencies, optionalDependencies, pinnedDependencies }, unpinned };
}

export function withoutPins({ pinnedDependencies = [], ...manifest }: Manifest): Manifest {
  const own = (versions: Record<string, string> = {}): Record<string, string> | undefined => {
    const entries = Object.entries(versions).filter(([name]) => !pinnedDependencies.includes(name));
    return entries.length ? Object.fromEntries(entries) : undefined;
  };
  return {
    ...manifest,
    dependencies: own(manifest.dependencies),
    optionalDependencies: own(manifest.optionalDependencies),
  };
}
