export interface PackagePlace {
  name: string;
  /** The folder of this copy. */
  root: string;
  version: string | null;
}

const VERSION = String.raw`\d+\.\d+\.\d+(?:-[0-9A-Za-z.-]+?)??`;
const HASH = "[0-9a-f]{6,}";
/** Up to the last `node_modules/NAME` or `node_modules/@scope/NAME`. A hidden folder such as `.vite` is no package. */
const IN_NODE_MODULES = /^((?:.*\/)?node_modules\/((?:@[^/]+\/)?[^/.@][^/]*))(?:\/|$)/s;

// Stores whose folders are not below a `node_modules/NAME`.
const MAY_BE_STORED = /\.(store|bun)\//;
// Yarn: .store/name-npm-1.2.3-hash/package
const YARN_STORE = new RegExp(
  String.raw`^((?:.*/)?\.store/([^/]+?)-(?:npm-(${VERSION})|virtual|patch|file|workspace)-${HASH}/package)/`,
  "s",
);
// Bun: .bun/install/cache/name@1.2.3@@@1
const BUN_CACHE = new RegExp(
  String.raw`^((?:.*/)?\.bun/install/cache/((?:@[^/]+/)?[^/@]+)@(${VERSION})(?:@@[^/]*)?)/`,
  "s",
);

/** Yarn writes "@scope/name" as "@scope-name". The scope ends at the first dash, unless it is known to have one. */
const DASHED_SCOPE = /^(@(?:react-native(?:-community)?|react-navigation|[^-]+))-/;
const INSTALL_FOLDER = /(^|\/)(node_modules|\.yarn)\//;
/** Such a cache lies in a home folder, and says nothing of where the project is. */
const GLOBAL_CACHE = /(^|\/)(\.yarn\/berry|\.bun\/install|Yarn\/Berry|\.cache\/yarn|Caches\/Yarn)\//;
const MAY_HOLD_VERSION = /\d\.\d/;

// The folder above `node_modules/NAME`, in the stores that put a version there.
const STORE_FOLDERS = [
  // pnpm, Bun and Deno: name@1.2.3, then peers or a hash.
  (name: string) => new RegExp(String.raw`^(?:[^+]*\+)?${escape(name.replace("/", "+"))}@(${VERSION})(?:[_(+].*)?$`),
  // npm's linked strategy: name@1.2.3-hash.
  (name: string) => new RegExp(String.raw`^${escape(name.replace(/^.*\//, ""))}@(${VERSION})-[\w-]{22}$`),
  // Yarn's cache and unplugged folders: name-npm-1.2.3-hash[-hash][.zip].
  (name: string) =>
    new RegExp(String.raw`^${escape(name.replace("/", "-"))}-npm-(${VERSION})-[0-9a-f]{10}(?:-[0-9a-z]+)?(?:\.zip)?$`),
  // Yarn 1's cache: npm-name-1.2.3-hash[-integrity].
  (name: string) =>
    new RegExp(String.raw`^npm-${escape(name.replace("/", "-"))}-(${VERSION})-[0-9a-f]{40}(?:-integrity)?$`),
];

const escape = (text: string): string => text.replace(/[^\w]/g, "\\$&");

/** The package behind the last `node_modules` or package store in a path; null for a project's own code. */
export function packageAt(path: string): PackagePlace | null {
  const installed = IN_NODE_MODULES.exec(path);
  const stored = MAY_BE_STORED.test(path) && (YARN_STORE.exec(path) ?? BUN_CACHE.exec(path));
  if (stored && stored[1].length > (installed?.[1].length ?? 0)) {
    const name = stored[2].includes("/") ? stored[2] : stored[2].replace(DASHED_SCOPE, "$1/");
    return { name, root: stored[1], version: stored[3] ?? null };
  }
  if (!installed) return null;
  const [, root, name] = installed;
  return { name, root, version: versionAt(root, name) };
}

function versionAt(root: string, name: string): string | null {
  if (!root.includes(".")) return null;
  const folder = root.split("/").at(name.startsWith("@") ? -4 : -3) ?? "";
  if (!MAY_HOLD_VERSION.test(folder)) return null;
  // A hash can pass for a pre-release tag, so the shortest reading is the right one.
  const readings = STORE_FOLDERS.flatMap((pattern) => pattern(name).exec(folder)?.[1] ?? []);
  return readings.sort((a, b) => a.length - b.length)[0] ?? null;
}

/** The folder that holds the outermost `node_modules` or Yarn store of a path, or null if it has none. */
export function installFolderOf(path: string): string | null {
  const match = INSTALL_FOLDER.exec(path);
  return match && !GLOBAL_CACHE.test(path) ? path.slice(0, match.index) : null;
}

/** A path from its package's name on, for showing. The project's own paths stay whole. */
export const shortPathOf = (path: string): string => path.replace(/^.*node_modules\//, "");
