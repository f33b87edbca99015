import type { LinkedModule, LinkedTable } from "../../formats/module-table";
import { getOrCreate, groupBy } from "../../util/collections";
import type { ShippedFile } from "../toolchain";

/** A file's name, with the folder that holds the pieces of a RAM bundle. */
const BELOW_APP_FOLDER = /(js-modules\/)?[^/]*$/;

export type MetroFile = ShippedFile & { table: LinkedTable };

export interface Definition {
  file: MetroFile;
  module: LinkedModule;
}

/** Bundles that run in one app, and so share one set of module ids. */
export interface LinkGroup {
  files: MetroFile[];
  definitions: Map<string, Definition[]>;
}

export function linkGroupsOf(measured: readonly ShippedFile[]): LinkGroup[] {
  const bundles = measured.filter((file): file is MetroFile => Boolean(file.table));
  const groups = [...groupBy(bundles, ({ table }) => table.prefix).values()];
  return groups.flatMap(splitWholeApps).map((files) => {
    const definitions = new Map<string, Definition[]>();
    for (const file of files)
      for (const module of file.table.modules)
        getOrCreate(definitions, module.id, (): Definition[] => []).push({ file, module });
    return { files, definitions };
  });
}

/** Bundles that each have the runtime and all that they need, in separate folders, are separate apps. */
function splitWholeApps(files: MetroFile[]): MetroFile[][] {
  const byFolder = [...groupBy(files, ({ path }) => path.replace(BELOW_APP_FOLDER, "")).values()];
  return byFolder.every((group) => group.some(({ table }) => table.hasRuntime)) ? byFolder : [files];
}

/** For each other bundle, the number of its modules that `file` needs and lacks itself. */
export function takenBy(file: MetroFile, { definitions }: LinkGroup): Map<string, Set<string>> {
  const taken = new Map<string, Set<string>>();
  const own = new Set(file.table.modules.map(({ id }) => id));
  for (const { id } of file.table.modules.flatMap((module) => module.dependencies)) {
    const holder = own.has(id) ? undefined : definitions.get(id)?.[0];
    if (holder) getOrCreate(taken, holder.file.path, () => new Set<string>()).add(id);
  }
  return taken;
}
