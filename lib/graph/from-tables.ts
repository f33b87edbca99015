import type { BuildReader } from "../analysis/build-reader";
import { layOut, linkedTableOf } from "../analysis/lay-out";
import type { Layout } from "../formats/layout";
import type { LinkedModule } from "../formats/module-table";
import { packageAt } from "../report/package-path";
import { isNativeFormat } from "../report/react-native";
import { firstNonEmpty } from "../util/collections";
import { GraphBuilder, type ImportGraph } from "./import-graph";
import { sharedBytesOf } from "./shared-bytes";

interface Bundle {
  /** By id. */
  modules: Map<string, LinkedModule>;
  /** Bundles with the same prefix share their ids. */
  prefix: string;
  /** The ids of the modules that it starts. */
  runs: string[];
}

/** The graph of bundles that list each module's dependencies, as Metro's do. */
export async function graphFromTables(reader: BuildReader): Promise<ImportGraph | null> {
  const pathOf = (source: string): string => reader.namer.pathOf(source);
  const { bundles, sharingLayouts } = await readBundles(reader);
  const everywhere = new Map<string, LinkedModule>();
  for (const { modules, prefix } of bundles)
    for (const [id, module] of modules) everywhere.set(`${prefix} ${id}`, module);

  const graph = new GraphBuilder();
  for (const { modules, prefix, runs } of bundles) {
    const find = (id: string): LinkedModule | undefined => modules.get(id) ?? everywhere.get(`${prefix} ${id}`);
    // React Native's own set-up runs first, but the app's entry is what chains are expected to start from.
    const started = runs.flatMap((id) => find(id) ?? []).map(({ source }) => pathOf(source));
    const own = started.filter((path) => !packageAt(path));
    for (const path of firstNonEmpty(own, started)) graph.addEntry(path);
    for (const { source, dependencies } of modules.values()) {
      for (const { id, isLazy } of dependencies) {
        const imported = find(id);
        if (imported) graph.addImport(pathOf(source), pathOf(imported.source), isLazy);
      }
    }
  }
  if (!graph.hasImports) return null;
  const shared = sharedBytesOf(sharingLayouts, reader.report.files, pathOf);
  return { ...graph.finish("bundle"), ...(shared && { shared }) };
}

async function readBundles(reader: BuildReader): Promise<{ bundles: Bundle[]; sharingLayouts: Layout[] }> {
  const bundles: Bundle[] = [];
  const sharingLayouts: Layout[] = [];
  const { files } = reader.report;
  const hasIds = files.some(({ modules }) => modules.some(({ moduleId }) => moduleId !== undefined));
  const scripts = hasIds ? files.filter(({ kind }) => kind === "js" || isNativeFormat(kind)) : [];
  for (const { path } of scripts) {
    const { generated, loaded } = await reader.open(path);
    if (!generated.table) continue;
    const layout = layOut(generated, loaded);
    const table = linkedTableOf(generated, layout);
    if (layout.sharedParts.length) sharingLayouts.push(layout);
    if (table) bundles.push({ ...table, modules: new Map(table.modules.map((module) => [module.id, module])) });
  }
  return { bundles, sharingLayouts };
}
