import { packageAt } from "../report/package-path";
import type { ReportWorkspace } from "../report/types";
import { getOrCreate, groupBy, groupByEach, maxBy } from "../util/collections";
import { PathTree } from "../util/path-tree";
import { commonPrefixLength, folderOf, foldersOf, joinPath } from "../util/paths";

/** What an import may leave out of a file's name: `.tsx`, or `.ios.js`. */
const ENDING = /(\.(ios|android|native|web|browser))?\.([cm]?[jt]sx?|json|vue|svelte|s?css|less)$/;
/** TypeScript has `./a.js` imported for `a.ts`. */
const SCRIPT_ENDING = /\.[cm]?jsx?$/;
/** `@scope/kit/menu/item` gives `@scope/kit` and `menu/item`. */
const PACKAGE_AND_REST = /^((?:@[^/]+\/)?[^/]+)\/?(.*)$/s;
/** `@/`, `~/`, `#app/`, `$lib/` or a leading slash. */
const ALIAS = /^([@~#$]\w*)?\//;
const STORE = /\/\.(pnpm|bun|store|yarn)\//;
/** Module paths have lost theirs. */
const LEADING_PARENTS = /^(\.\.\/)+/;

/** A module, or else the folder that an import leads into, whose index left no code. */
export type Resolved = { module: string; folder?: undefined } | { folder: string; module?: undefined };

/** A path as an import would have it: `ui/menu` for `ui/menu.tsx` and for `ui/menu/index.js`. */
export const stemOf = (path: string): string => path.replace(ENDING, "").replace(/\/index$/, "");

/** The same for an export `ArrowLeft` and a file `arrow-left`. */
export const looseNameOf = (name: string): string => name.replace(/[-_]/g, "").toLowerCase();

/** The package that a specifier such as `date-fns/locale` names, or null for a path. */
export function packageNamedBy(specifier: string): string | null {
  if (specifier.startsWith(".") || specifier.startsWith("/")) return null;
  return PACKAGE_AND_REST.exec(specifier)?.[1] ?? null;
}

/** Resolves specifiers among the modules that are in the build, without the files that a bundler would look at. */
export class Resolver {
  private readonly byStem = new Map<string, string>();
  /** The project's own stems and folders, shortest first. */
  private readonly own: EndIndex;
  private readonly pathsByRoot: Map<string | undefined, string[]>;
  /** By root, its modules under each folder that they lie in, at any depth. */
  private readonly byFolder = new Map<string | undefined, Map<string, string[]>>();
  /** By the root of a package or workspace. */
  private readonly insides = new Map<string, { files: EndIndex; folders: EndIndex }>();
  private readonly rootsByPackage = new Map<string, Set<string>>();

  constructor(paths: readonly string[], workspaces: readonly ReportWorkspace[] = []) {
    // A closer spelling wins: `a.js` over `a/index.js`.
    for (const path of paths) this.byStem.set(stemOf(path), path);
    for (const path of paths) this.byStem.set(path.replace(ENDING, ""), path);
    for (const path of paths) this.byStem.set(path, path);
    this.pathsByRoot = groupBy(paths, (path) => packageAt(path)?.root);

    const own = new Set([...this.byStem.keys()].filter((stem) => !packageAt(`${stem}/`)));
    for (const path of own) if (path.includes("/")) own.add(folderOf(path));
    this.own = new EndIndex(shortestFirst(own));
    for (const place of [...paths.map(packageAt), ...workspaces])
      if (place) getOrCreate(this.rootsByPackage, place.name, () => new Set<string>()).add(place.root);
  }

  /** The modules of one copy of a package, or the project's own, that lie in a folder. */
  modulesIn(folder: string): string[] {
    const root = packageAt(`${folder}/`)?.root;
    const byFolder = getOrCreate(this.byFolder, root, () => groupByEach(this.pathsByRoot.get(root) ?? [], foldersOf));
    return byFolder.get(folder) ?? [];
  }

  resolve(importer: string, request: string): Resolved | null {
    const specifier = withoutTrailingSlash(request.split("?")[0]);
    if (specifier.startsWith(".")) {
      const path = joinPath(folderOf(importer), specifier).replace(LEADING_PARENTS, "");
      return this.moduleAt(path) ?? { folder: stemOf(path) };
    }
    const [, name, inner] = PACKAGE_AND_REST.exec(specifier) ?? [];
    const root = this.nearestCopy(name, importer);
    if (root) return inner ? this.inPackage(root, inner) : { folder: root };
    return packageAt(importer) ? null : this.aliased(specifier);
  }

  private moduleAt(path: string): Resolved | null {
    const module = this.byStem.get(path) ?? this.byStem.get(path.replace(SCRIPT_ENDING, ""));
    return module ? { module } : null;
  }

  /** A package's `exports` usually lead `kit/menu` to a file or folder of that name further in, such as `dist/menu.js`. */
  private inPackage(root: string, inner: string): Resolved {
    const direct = this.moduleAt(`${root}/${inner}`);
    if (direct) return direct;
    const { files, folders } = getOrCreate(this.insides, root, () => {
      const paths = this.modulesIn(root);
      const below = new Set(paths.flatMap((path) => foldersOf(path.slice(root.length + 1))));
      return { files: new EndIndex(shortestFirst(paths), stemOf), folders: new EndIndex([...below]) };
    });
    const module = files.firstEndingIn(stemOf(inner));
    if (module) return { module };
    const folder = folders.firstEndingIn(stemOf(inner));
    return { folder: folder ? `${root}/${folder}` : root };
  }

  /** An alias of the project's own, such as `@/ui/button`. A single bare word is more likely a package that is absent. */
  private aliased(specifier: string): Resolved | null {
    const tail = specifier.replace(ALIAS, "");
    if (tail === specifier && !tail.includes("/")) return null;
    const path = this.own.firstEndingIn(tail);
    return path ? (this.moduleAt(path) ?? { folder: path }) : null;
  }

  private nearestCopy(name: string, importer: string): string | undefined {
    const roots = [...(this.rootsByPackage.get(name) ?? [])];
    if (roots.length < 2) return roots[0];
    // Node looks only in the `node_modules` of the importer's own ancestors; stores link their way around that.
    const visible = roots.filter(
      (root) => STORE.test(`/${root}`) || importer.startsWith(root.slice(0, root.lastIndexOf("node_modules/"))),
    );
    // The copy that shares most folders with the importer, and of those the outermost.
    return maxBy(visible.length ? visible : roots, (root) => {
      const segments = root.split("/");
      return commonPrefixLength(segments, importer.split("/")) * 1e3 - segments.length;
    });
  }
}

/** Finds a path by its last segments, or by those of what `spell` makes of it. */
class EndIndex {
  private readonly bySpelling: Map<string, string[]>;
  private readonly tree: PathTree;

  constructor(paths: readonly string[], spell: (path: string) => string = (path) => path) {
    this.bySpelling = groupBy(paths, spell);
    this.tree = PathTree.of(this.bySpelling.keys(), "from-end");
  }

  firstEndingIn(tail: string): string | undefined {
    const { depth, firstPath = "" } = this.tree.closestTo(tail);
    return depth === tail.split("/").length ? this.bySpelling.get(firstPath)?.[0] : undefined;
  }
}

const shortestFirst = (paths: Iterable<string>): string[] => [...paths].sort((a, b) => a.length - b.length);

const withoutTrailingSlash = (path: string): string =>
  path.length > 1 && path.endsWith("/") ? path.slice(0, -1) : path;
