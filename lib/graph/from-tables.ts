import type { BuildReader } from "../analysis/build-reader";
import { layOut, linkedTableOf } from "../analysis/lay-out";
import type { Layout } from "../formats/layout";
import type { LinkedModule } from "../formats/module-table";
import { packageAt } from "../report/package-path";
import { isNativeFormat } from "../report/react-native";
import { GraphBuilder, type ImportGraph } from "./import-graph";
import { sharedBytesOf } from "./shared-bytes";

/** The graph of bundles that list each module's dependencies, as Metro's do. */
export async function graphFromTables(reader: BuildReader): Promise<ImportGraph | null> {
  const pathOf = ({ source }: LinkedModule): string => reader.namer.pathOf(source);
  const bundles: { own: Map<string, LinkedModule>; prefix: string; runs: string[] }[] = [];
  const sharingLayouts: Layout[] = [];
  const { files } = reader.report;
  const hasIds = files.some(({ modules }) => modules.some(({ moduleId }) => moduleId !== undefined));
  for (const { path } of hasIds ? files.filter(({ kind }) => kind === "js" || isNativeFormat(kind)) : []) {
    const { generated, loaded } = await reader.open(path);
    if (!generated.table) continue;
    const layout = layOut(generated, loaded);
    const table = linkedTableOf(generated, layout);
    if (layout.sharedParts.length) sharingLayouts.push(layout);
    if (table) bundles.push({ ...table, own: new Map(table.modules.map((module) => [module.id, module])) });
  }

  const graph = new GraphBuilder();
  const everywhere = new Map(
    bundles.flatMap(({ own, prefix }) => [...own].map(([id, module]) => [`${prefix} ${id}`, module] as const)),
  );
  for (const { own, prefix, runs } of bundles) {
    const find = (id: string): LinkedModule | undefined => own.get(id) ?? everywhere.get(`${prefix} ${id}`);
    // React Native's own set-up runs first, but the app's entry is what chains are expected to start from.
    const started = runs.flatMap((id) => find(id) ?? []).map(pathOf);
    for (const path of started.some((each) => !packageAt(each)) ? started.filter((each) => !packageAt(each)) : started)
      graph.addEntry(path);
    for (const module of own.values()) {
      for (const { id, isLazy } of module.dependencies) {
        const imported = find(id);
        if (imported) graph.addImport(pathOf(module), pathOf(imported), isLazy);
      }
    }
  }
  const finished = graph.finish("bundle");
  const shared = sharedBytesOf(sharingLayouts, files, (source) => reader.namer.pathOf(source));
  return finished && shared ? { ...finished, shared } : finished;
}
