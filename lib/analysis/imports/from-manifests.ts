import { unique } from "../../formats/collections";
import { entryOutputsOf, readMetafile } from "../../formats/esbuild-metafile";
import { leavesOf, readWebpackStats, sourceNameOf, type StatsModule } from "../../formats/webpack-stats";
import type { BuildReader } from "../build-reader";
import { tryManifest } from "../manifest-facts";
import { modulePathOf } from "../module-names";
import { packageAt } from "../package-path";
import { GraphBuilder, type ImportGraph, type ModuleNotes } from "./import-graph";

const DYNAMIC_REASON = /^(import\(\)|dynamic import|require\.ensure|new Worker)/;
const MOST_BAILOUTS = 8;

export async function graphFromStats(reader: BuildReader): Promise<ImportGraph | null> {
  const graph = new GraphBuilder();
  const pathOf = (name: string): string => modulePathOf(sourceNameOf(name), reader.report.projectRoot);
  for (const manifest of reader.manifests("webpack-stats")) {
    const compilations = (await tryManifest(manifest, [], readWebpackStats)) ?? [];
    for (const module of compilations.flatMap(({ modules }) =>
      modules.flatMap((outer) => unique([outer, ...leavesOf(outer)])),
    )) {
      if (module.moduleType === "runtime") continue;
      const path = pathOf(module.name ?? "");
      graph.addNotes(path, notesOf(module));
      for (const { type, resolvedModule, moduleName, active } of module.reasons) {
        const importer = resolvedModule ?? moduleName;
        if (importer && active) graph.addImport(pathOf(importer), path, DYNAMIC_REASON.test(type ?? ""));
        else if (!importer && type?.includes("entry")) graph.addEntry(path);
      }
    }
  }
  return graph.finish("stats");
}

function notesOf({ identifier, name, optimizationBailout }: StatsModule): ModuleNotes {
  const isData = /(^|\|)data:/.test(identifier ?? "");
  const chain = isData
    ? []
    : (identifier ?? "")
        .replace(/^[\w/-]+\|/, "")
        .replaceAll("\\", "/")
        .split("!")
        .slice(0, -1);
  const loaders = chain
    .map((loader) => loader.replace(/\?.*/s, ""))
    .filter((loader) => /\w/.test(loader))
    .map((loader) => packageAt(loader)?.name ?? loader.slice(loader.lastIndexOf("/") + 1));
  const bailouts = optimizationBailout.filter((text) => !text.includes("Cannot concat with")).slice(0, MOST_BAILOUTS);
  const isVirtual = isData || /(^|\/)_*virtual[:_/-]/.test(name ?? "");
  return {
    ...(loaders.length > 0 && { loaders }),
    ...(bailouts.length > 0 && { bailouts }),
    ...(isVirtual && { isVirtual }),
  };
}

export async function graphFromMetafile(reader: BuildReader): Promise<ImportGraph | null> {
  const graph = new GraphBuilder();
  const pathOf = (name: string): string => modulePathOf(name, reader.report.projectRoot);
  for (const manifest of reader.manifests("esbuild-metafile")) {
    const metafile = await tryManifest(manifest, [], readMetafile);
    if (!metafile) continue;
    for (const output of entryOutputsOf(metafile)) graph.addEntry(pathOf(metafile.outputs[output].entryPoint ?? ""));
    for (const [name, { imports }] of Object.entries(metafile.inputs)) {
      // A plugin's modules are named "namespace:path".
      if (/^[\w-]{2,}:/.test(name)) graph.addNotes(pathOf(name), { isVirtual: true });
      for (const { path, kind, external } of imports)
        if (!external) graph.addImport(pathOf(name), pathOf(path), kind === "dynamic-import");
    }
  }
  return graph.finish("metafile");
}
