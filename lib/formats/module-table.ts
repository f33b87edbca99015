/** A module that the code itself defines under an id. */
export interface TableModule {
  id: string;
  /** `isLazy` where the dependency is fetched from another bundle when it is needed. */
  dependencies: { id: string; isLazy: boolean }[];
  /** The bytes that spell its own id and its dependencies'. */
  idBytes: number;
  asset?: TableAsset;
}

/** The image or font that a module stands for. */
export interface TableAsset {
  /** As the module spells it, without a scale. */
  path: string;
  scales: number[];
  /** Of each scale's file, if the module has them. */
  hashes: string[];
}

/** The modules that a file defines by id, and how they are started. */
export interface ModuleTable<Module extends TableModule = TableModule> {
  /** Files with different prefixes have separate ids. */
  prefix: string;
  modules: Module[];
  /** The ids that it runs. */
  runs: string[];
  /** It defines the functions that define and require modules. */
  hasRuntime: boolean;
}

export interface LinkedModule extends Pick<TableModule, "id" | "dependencies" | "asset"> {
  /** As the map has it. */
  source: string;
  /** Nothing tells what its source was, so `source` is made from its id. */
  isNameless: boolean;
}

/** A table whose modules have been traced to their sources. */
export type LinkedTable = Omit<ModuleTable, "modules"> & { modules: LinkedModule[] };

/** What stands for the source of a module that nothing names. */
export const namelessSourceOf = (id: string): string => `(module ${id})`;

/** `sourceOf` gives the name of the source of the table's nth module. */
export function linkTable(table: ModuleTable, sourceOf: (index: number) => string): LinkedTable {
  const modules = table.modules.map(({ id, dependencies, asset }, index): LinkedModule => {
    const source = sourceOf(index);
    return { id, dependencies, source, isNameless: source.endsWith(namelessSourceOf(id)), ...(asset && { asset }) };
  });
  return { ...table, modules };
}
