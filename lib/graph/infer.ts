import type { BuildReader } from "../analysis/build-reader";
import type { ScriptImport } from "../formats/es-imports";
import { packageAt } from "../report/package-path";
import { sourceText } from "../sourcemap/read";
import { isBundlerCode } from "../toolchains/locate-source";
import { getOrCreate, groupBy, maxBy } from "../util/collections";
import { baseName, commonPrefixLength, folderOf, joinPath } from "../util/paths";
import { GraphBuilder, type ImportGraph } from "./import-graph";
import { importsOfSource } from "./source-imports";

const ENDING = /(\.(ios|android|native|web|browser))?\.([cm]?[jt]sx?|json|vue|svelte|s?css|less)$/;

/** Resolves specifiers among the modules that are in the build, without the files that a bundler would look at. */
class Resolver {
  private readonly byStem = new Map<string, string>();
  private readonly ownByName: Map<string, string[]>;
  private readonly rootsByPackage = new Map<string, Set<string>>();

  constructor(paths: readonly string[]) {
    for (const path of paths) this.byStem.set(path.replace(ENDING, "").replace(/\/index$/, ""), path);
    for (const path of paths) this.byStem.set(path.replace(ENDING, ""), path);
    for (const path of paths) this.byStem.set(path, path);
    this.ownByName = groupBy(
      [...this.byStem.keys()].filter((stem) => !packageAt(`${stem}/`)),
      baseName,
    );
    for (const place of paths.map(packageAt))
      if (place) getOrCreate(this.rootsByPackage, place.name, () => new Set<string>()).add(place.root);
  }

  /** A module, or else the folder that the import leads into. The file at its door, often an index, left no code. */
  resolve(importer: string, request: string): { module: string } | { folder: string } | null {
    const specifier = request.replace(/\?.*$/, "");
    const at = (path: string): { module: string } | null => {
      const module = this.byStem.get(path) ?? this.byStem.get(path.replace(/\.[cm]?jsx?$/, ""));
      return module ? { module } : null;
    };
    if (specifier.startsWith(".")) {
      const path = joinPath(folderOf(importer), specifier).replace(/^(\.\.\/)+/, "");
      return at(path) ?? { folder: path.replace(ENDING, "").replace(/\/index$/, "") };
    }
    const [, name, inner] = /^((?:@[^/]+\/)?[^/]+)\/?(.*)$/s.exec(specifier) ?? [];
    const root = maxBy(
      this.rootsByPackage.get(name) ?? [],
      (candidate) =>
        commonPrefixLength(candidate.split("/"), importer.split("/")) * 1e3 -
        candidate.split("/").length -
        1e6 * Number(!this.isVisible(candidate, importer)),
    );
    if (root) return (inner ? at(`${root}/${inner}`) : null) ?? { folder: root };
    // An alias of the project's own, such as "@/ui/button".
    const tail = specifier.replace(/^[@~#$]\w*\//, "").replace(/^\//, "");
    const stem = packageAt(importer)
      ? undefined
      : this.ownByName
          .get(baseName(tail))
          ?.find((candidate) => `/${candidate}`.endsWith(`/${tail}`) && (tail !== specifier || tail.includes("/")));
    return stem ? at(stem) : null;
  }

  /** Node looks only in the `node_modules` of the importer's own ancestors; stores link their way around that. */
  private isVisible(root: string, importer: string): boolean {
    return (
      /\/\.(pnpm|bun|store|yarn)\//.test(`/${root}`) ||
      importer.startsWith(root.slice(0, root.lastIndexOf("node_modules/")))
    );
  }
}

export async function inferGraph(reader: BuildReader): Promise<ImportGraph | null> {
  const imports = new Map<string, ScriptImport[]>();
  const initial = new Set<string>();
  for (const file of reader.report.files.filter(({ map }) => map?.status === "used")) {
    for (const source of (await reader.open(file.path)).map?.sources ?? []) {
      const path = source.name && reader.namer.pathOf(source.name);
      if (!path || isBundlerCode(path)) continue;
      if (file.load !== "async" && file.kind !== "css") initial.add(path);
      if (!imports.get(path)?.length) imports.set(path, await importsOfSource(path, sourceText(source) ?? ""));
    }
  }

  // Maps do not list data modules.
  for (const { module } of reader.report.files.flatMap((file) => file.dataSpans ?? []))
    if (module && !imports.has(module)) imports.set(module, []);

  const paths = [...imports.keys()];
  const resolver = new Resolver(paths);
  const resolved = paths.flatMap((from) =>
    (imports.get(from) ?? []).map(({ specifier, isDynamic }) => ({
      from,
      isDynamic,
      target: resolver.resolve(from, specifier),
    })),
  );
  const importers = groupBy(resolved, ({ target }) => (target && "module" in target ? target.module : null));
  const byRoot = groupBy(paths, (path) => packageAt(path)?.root);
  const doors = new Map<string, string[]>();
  /** The modules of a folder that nothing else in it imports. */
  const doorsOf = (folder: string): string[] =>
    getOrCreate(doors, folder, () => {
      const isInside = (path: string): boolean => path.startsWith(`${folder}/`);
      return (byRoot.get(packageAt(`${folder}/`)?.root) ?? []).filter(
        (path) => isInside(path) && !importers.get(path)?.some(({ from }) => isInside(from)),
      );
    });

  const graph = new GraphBuilder();
  const imported = new Set<string>();
  for (const { from, target, isDynamic } of resolved) {
    for (const to of !target
      ? []
      : "module" in target
        ? [target.module]
        : from.startsWith(`${target.folder}/`)
          ? []
          : doorsOf(target.folder)) {
      graph.addImport(from, to, isDynamic);
      if (to !== from) imported.add(to);
    }
  }
  const own = byRoot.get(undefined) ?? [];
  const unimported = own.filter((path) => !imported.has(path));
  const entries =
    [unimported.filter((path) => initial.has(path)), unimported, own.slice(-1)].find((some) => some.length) ?? [];
  for (const entry of entries) graph.addEntry(entry);
  return graph.finish("inferred");
}
