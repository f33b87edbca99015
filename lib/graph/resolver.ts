import { packageAt } from "../report/package-path";
import type { ReportWorkspace } from "../report/types";
import { getOrCreate, groupBy, maxBy } from "../util/collections";
import { baseName, commonPrefixLength, folderOf, joinPath } from "../util/paths";

const ENDING = /(\.(ios|android|native|web|browser))?\.([cm]?[jt]sx?|json|vue|svelte|s?css|less)$/;
const PACKAGE_AND_REST = /^((?:@[^/]+\/)?[^/]+)\/?(.*)$/s;
/** `@/`, `~/`, `#app/`, `$lib/` or a leading slash. */
const ALIAS = /^([@~#$]\w*)?\//;
const STORE = /\/\.(pnpm|bun|store|yarn)\//;

/** A module, or else the folder that an import leads into. The file at its door, often an index, left no code. */
export type Resolved = { module: string } | { folder: string };

export const stemOf = (path: string): string => path.replace(ENDING, "").replace(/\/index$/, "");

/** The package that a specifier such as `date-fns/locale` names, or null for a path. */
export const packageNamedBy = (specifier: string): string | null =>
  /^[./]/.test(specifier) ? null : (PACKAGE_AND_REST.exec(specifier)?.[1] ?? null);

/** Resolves specifiers among the modules that are in the build, without the files that a bundler would look at. */
export class Resolver {
  private readonly byStem = new Map<string, string>();
  /** The project's own stems and folders, by their last part. */
  private readonly ownByName: Map<string, string[]>;
  private readonly pathsByRoot: Map<string | undefined, string[]>;
  private readonly rootsByPackage = new Map<string, Set<string>>();

  constructor(paths: readonly string[], workspaces: readonly ReportWorkspace[] = []) {
    for (const path of paths) this.byStem.set(stemOf(path), path);
    for (const path of paths) this.byStem.set(path.replace(ENDING, ""), path);
    for (const path of paths) this.byStem.set(path, path);
    this.pathsByRoot = groupBy(paths, (path) => packageAt(path)?.root);

    const own = new Set([...this.byStem.keys()].filter((stem) => !packageAt(`${stem}/`)));
    for (const path of own) if (path.includes("/")) own.add(folderOf(path));
    this.ownByName = groupBy(own, baseName);
    for (const place of [...paths.map(packageAt), ...workspaces])
      if (place) getOrCreate(this.rootsByPackage, place.name, () => new Set<string>()).add(place.root);
  }

  /** The modules of one copy of a package, or the project's own, that lie in a folder. */
  modulesIn(folder: string): string[] {
    const candidates = this.pathsByRoot.get(packageAt(`${folder}/`)?.root) ?? [];
    return candidates.filter((path) => path.startsWith(`${folder}/`));
  }

  resolve(importer: string, request: string): Resolved | null {
    const specifier = request.replace(/\?.*$/, "").replace(/(.)\/$/, "$1");
    if (specifier.startsWith(".")) {
      const path = joinPath(folderOf(importer), specifier).replace(/^(\.\.\/)+/, "");
      return this.moduleAt(path) ?? { folder: stemOf(path) };
    }
    const [, name, inner] = PACKAGE_AND_REST.exec(specifier) ?? [];
    const root = this.nearestCopy(name, importer);
    if (root) return inner ? this.inPackage(root, inner) : { folder: root };
    return packageAt(importer) ? null : this.aliased(specifier);
  }

  private moduleAt(path: string): Resolved | null {
    const module = this.byStem.get(path) ?? this.byStem.get(path.replace(/\.[cm]?jsx?$/, ""));
    return module ? { module } : null;
  }

  /** A package's `exports` usually lead `kit/menu` to a file of that name in some folder, such as `dist/menu.js`. */
  private inPackage(root: string, inner: string): Resolved {
    const direct = this.moduleAt(`${root}/${inner}`);
    if (direct) return direct;
    const tail = `/${stemOf(inner)}`;
    const paths = this.modulesIn(root);
    const module = maxBy(
      paths.filter((path) => stemOf(path).endsWith(tail)),
      (path) => -path.length,
    );
    if (module) return { module };
    const inside = paths.find((path) => path.includes(`${tail}/`, root.length));
    return { folder: inside ? inside.slice(0, inside.indexOf(`${tail}/`, root.length) + tail.length) : root };
  }

  /** An alias of the project's own, such as `@/ui/button`. A single bare word is more likely a package that is absent. */
  private aliased(specifier: string): Resolved | null {
    const tail = specifier.replace(ALIAS, "");
    if (tail === specifier && !tail.includes("/")) return null;
    const fitting = this.ownByName.get(baseName(tail))?.filter((path) => `/${path}`.endsWith(`/${tail}`)) ?? [];
    const path = maxBy(fitting, ({ length }) => -length);
    return path ? (this.moduleAt(path) ?? { folder: path }) : null;
  }

  private nearestCopy(name: string, importer: string): string | undefined {
    const roots = [...(this.rootsByPackage.get(name) ?? [])];
    if (roots.length < 2) return roots[0];
    // Node looks only in the `node_modules` of the importer's own ancestors; stores link their way around that.
    const visible = roots.filter(
      (root) => STORE.test(`/${root}`) || importer.startsWith(root.slice(0, root.lastIndexOf("node_modules/"))),
    );
    return maxBy(visible.length ? visible : roots, (root) => {
      const segments = root.split("/");
      return commonPrefixLength(segments, importer.split("/")) * 1e3 - segments.length;
    });
  }
}
