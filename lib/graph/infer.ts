// The import { packageAt } from "../report/package-path";
import { packageAt } from "../report/package-path";
import { firstNonEmpty, getOrCreate, groupBy, groupByEach, unique } from "../util/collections";
import { baseName } from "../util/paths";
import { GraphBuilder, type ImportGraph } from "./import-graph";
import type { ResolvedImport, Sources } from "./read-sources";
import { looseNameOf, stemOf } from "./resolver";

interface Import extends ResolvedImport {
  from: string;
}

/** How many imports may be guessed for one folder: its importers times its outermost modules. */
const MOST_GUESSES = 20_000;

export function graphFromSources(sources: Sources): ImportGraph {
  const all = [...sources.imports].flatMap(([from, list]) => list.map((each): Import => ({ ...each, from })));
  const folders = new MissingIndexes(all, sources);
  const graph = new GraphBuilder();
  const imported = new Set<string>();
  for (const each of all) {
    const targets = each.target?.module === undefined ? folders.modulesBehind(each) : [each.target.module];
    for (const to of targets) {
      graph.addImport(each.from, to, each.isDynamic);
      if (to !== each.from) imported.add(to);
    }
  }
  const own = [...sources.imports.keys()].filter((path) => !packageAt(path));
  const unimported = own.filter((path) => !imported.has(path));
  const unimportedAtStart = unimported.filter((path) => sources.initial.has(path));
  for (const entry of firstNonEmpty(unimportedAtStart, unimported, own.slice(-1))) graph.addEntry(entry);
  return graph.finish("inferred");
}

/**
 * An index that only re-exports leaves no code, and so is in no map. An import of its folder is taken to lead to the
 * folder's outermost modules: those that nothing else in it imports. `import { Button } from "./ui"` leads to
 * `ui/button.js` and `ui/menu.js`, and not to `ui/menu-item.js`. That is too many, but never too few, and the shipped
 * code then shows which of them are used.
 */
class MissingIndexes {
  private readonly byModule: Map<string | undefined, Import[]>;
  private readonly byFolder: Map<string | undefined, Import[]>;
  private readonly guessers = new Map<string, (each: Import) => string[]>();

  constructor(
    imports: readonly Import[],
    private readonly sources: Sources,
  ) {
    this.byModule = groupBy(imports, ({ target }) => target?.module);
    this.byFolder = groupBy(imports, ({ target }) => target?.folder);
  }

  modulesBehind(each: Import): string[] {
    const folder = each.target?.folder;
    if (folder === undefined) return [];
    // A module that imports its own folder's index would seem to need all its siblings.
    if (each.from.startsWith(`${folder}/`) && each.form !== "glob") return [];
    return getOrCreate(this.guessers, folder, () => this.guesserFor(folder))(each);
  }

  private guesserFor(folder: string): (each: Import) => string[] {
    const isImportedInside = (path: string): boolean =>
      this.byModule.get(path)?.some(({ from }) => from.startsWith(`${folder}/`)) ?? false;
    const outermost = this.sources.resolver.modulesIn(folder).filter((path) => !isImportedInside(path));
    const importers = this.byFolder.get(folder) ?? [];
    return importers.length * outermost.length > MOST_GUESSES ? this.byNames(outermost, importers) : () => outermost;
  }

  /**
   * Where a thousand modules import a thousand components, a name is taken to come from the modules that export it or
   * are called so. Those that no import names are left for the names that no module has, or else for every import.
   */
  private byNames(modules: string[], importers: readonly Import[]): (each: Import) => string[] {
    const namesOf = (path: string): string[] => [baseName(stemOf(path)), ...(this.sources.exports.get(path) ?? [])];
    const byName = groupByEach(modules, (path) => namesOf(path).map(looseNameOf));
    const modulesNamed = (name: string): string[] => byName.get(looseNameOf(name)) ?? [];
    const isUnknown = (name: string): boolean => !modulesNamed(name).length;

    const allNames = unique(importers.flatMap(({ names }) => names));
    const named = new Set(allNames.flatMap(modulesNamed));
    const unnamed = modules.filter((path) => !named.has(path));
    const hasUnknownNames = allNames.some(isUnknown);
    return ({ form, names }) => {
      if (form === "namespace" || form === "glob" || !names.length) return modules;
      const found = names.flatMap(modulesNamed);
      if (names.some(isUnknown)) return unnamed.length ? [...found, ...unnamed] : modules;
      return hasUnknownNames ? found : [...found, ...unnamed];
    };
  }
}
