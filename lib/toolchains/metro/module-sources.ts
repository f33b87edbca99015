import type { Layout } from "../../formats/layout";
import { namelessSourceOf, type TableModule } from "../../formats/module-table";
import { sourceText } from "../../sourcemap/read";
import type { SourceMap } from "../../sourcemap/types";
import { unique } from "../../util/collections";
import { folderOf } from "../../util/paths";
import { namesOfData } from "./data-modules";

export interface DefinedModule extends TableModule {
  /** The path that development bundles add. */
  verboseName: string | null;
  /** All that it does is to export a constant, as JSON does. */
  isData?: boolean;
}

/**
 * The source of each module. `mapped` has those that mappings show, and `taken` all sources that have a mapping. A
 * module that the map lacks is added to the layout's sources.
 */
export function sourcesOfModules(
  modules: readonly DefinedModule[],
  mapped: readonly (number | undefined)[],
  taken: Set<number | undefined>,
  layout: Layout,
  map: SourceMap | null,
): number[] {
  const sources = [...mapped];
  const sourceCount = layout.sourceNames.length;
  // JSON modules have no mappings, but Metro's own map lists its sources in the bundle's order.
  const adopt = (index: number, neighbour: number | undefined, step: number): void => {
    const source = (neighbour ?? NaN) + step;
    if (sources[index] === undefined && source >= 0 && source < sourceCount && !taken.has(source))
      taken.add((sources[index] = source));
  };
  for (let index = 1; index < modules.length; index++) adopt(index, sources[index - 1], 1);
  for (let index = modules.length - 2; index >= 0; index--) adopt(index, sources[index + 1], -1);

  const fromImporters = map && sources.includes(undefined) ? namesFromImporters(modules, sources, map) : undefined;
  const nameOf = (module: DefinedModule): string =>
    module.verboseName ??
    module.asset?.path ??
    (/\.\w+$/.test(module.id) ? module.id : (fromImporters?.get(module) ?? namelessSourceOf(module.id)));
  return sources.map((source, index) => source ?? layout.sourceNames.push(nameOf(modules[index])) - 1);
}

/** A module that its importers do not name is at least put in the folder of the first, and so in its package. */
function namesFromImporters(
  modules: readonly DefinedModule[],
  sources: readonly (number | undefined)[],
  map: SourceMap,
): Map<TableModule, string> {
  const indexes = new Map(modules.map(({ id }, index) => [id, index]));
  const sourceAt = (index: number): SourceMap["sources"][number] | undefined => map.sources[sources[index] ?? -1];
  const nameAt = (index: number): string | undefined => sourceAt(index)?.name?.replaceAll("\\", "/");
  const [names, folders] = [new Map<TableModule, string>(), new Map<TableModule, string>()];

  const namelessIds = new Set(modules.filter((_, index) => sources[index] === undefined).map(({ id }) => id));

  modules.forEach(({ dependencies, asset }, index) => {
    if (!dependencies.some(({ id }) => namelessIds.has(id))) return;
    const [source, name] = [sourceAt(index), nameAt(index)];
    const listed = unique(dependencies.flatMap(({ id }) => indexes.get(id) ?? []));
    const nameless = listed.filter((each) => sources[each] === undefined).map((each) => modules[each]);
    // An asset needs the registry, which is no neighbour of its file.
    if (!source || !name || asset || !nameless.length) return;
    for (const module of nameless) {
      if (!folders.has(module)) folders.set(module, `${folderOf(name) || "."}/${namelessSourceOf(module.id)}`);
    }
    const data = nameless.filter(({ isData }) => isData);
    const text = data.some((module) => !names.has(module)) ? sourceText(source) : null;
    if (text === null) return;
    for (const [module, path] of namesOfData({ name, text, data, named: listed.flatMap((each) => nameAt(each) ?? []) }))
      if (!names.has(module)) names.set(module, path);
  });
  return new Map([...folders, ...names]);
}
