import type { BuildReader } from "../analysis/build-reader";
import type { Manifest } from "../analysis/inventory";
import { tryManifest } from "../analysis/manifest-facts";
import { modulePathOf } from "../analysis/module-names";
import { packageAt } from "../report/package-path";
import type { RawJson } from "../sourcemap/json-scanner";
import { entryOutputsOf, readMetafile } from "../toolchains/esbuild/metafile";
import { readPluginRecord } from "../toolchains/plugin/record";
import {
  type Compilation,
  leavesOf,
  readWebpackStats,
  sourceNameOf,
  type StatsModule,
} from "../toolchains/webpack/stats";
import { unique } from "../util/collections";
import { GraphBuilder, type ImportGraph, type ModuleNotes } from "./import-graph";

const DYNAMIC_REASON = /^(import\(\)|dynamic import|require\.ensure|new Worker)/;
const MOST_BAILOUTS = 8;

/** The report's graph, or the plugin's record. */
type GraphSink = Pick<GraphBuilder, "addEntry" | "addImport"> & Partial<Pick<GraphBuilder, "addNotes">>;
type Rename = (name: string) => string;

async function graphFrom<T>(
  reader: BuildReader,
  kind: Manifest["kind"],
  origin: ImportGraph["origin"],
  read: (json: RawJson) => T,
  add: (document: T, graph: GraphSink, pathOf: Rename) => void,
): Promise<ImportGraph | null> {
  const graph = new GraphBuilder();
  for (const manifest of reader.manifests(kind)) {
    const document = await tryManifest(manifest, [], read);
    if (document) add(document, graph, (name) => modulePathOf(name, reader.report.projectRoot));
  }
  return graph.finish(origin);
}

export const graphFromStats = (reader: BuildReader): Promise<ImportGraph | null> =>
  graphFrom(reader, "webpack-stats", "stats", readWebpackStats, importsInStats);

export const graphFromMetafile = (reader: BuildReader): Promise<ImportGraph | null> =>
  graphFrom(reader, "esbuild-metafile", "metafile", readMetafile, importsInMetafile);

export const graphFromPlugin = (reader: BuildReader): Promise<ImportGraph | null> =>
  graphFrom(reader, "plugin-record", "plugin", readPluginRecord, ({ entries, imports }, graph, pathOf) => {
    for (const entry of entries) graph.addEntry(pathOf(entry));
    for (const [from, to, kind] of imports) graph.addImport(pathOf(from), pathOf(to), kind === "dynamic");
  });

export function importsInStats(compilations: Compilation[], graph: GraphSink, rename: Rename): void {
  const pathOf: Rename = (name) => rename(sourceNameOf(name));
  for (const module of compilations.flatMap(({ modules }) =>
    modules.flatMap((outer) => unique([outer, ...leavesOf(outer)])),
  )) {
    if (module.moduleType === "runtime") continue;
    const path = pathOf(module.name ?? "");
    graph.addNotes?.(path, notesOf(module));
    for (const { type, resolvedModule, moduleName, active } of module.reasons) {
      const importer = resolvedModule ?? moduleName;
      if (importer && active) graph.addImport(pathOf(importer), path, DYNAMIC_REASON.test(type ?? ""));
      else if (!importer && type?.includes("entry")) graph.addEntry(path);
    }
  }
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

export function importsInMetafile(metafile: ReturnType<typeof readMetafile>, graph: GraphSink, pathOf: Rename): void {
  for (const output of entryOutputsOf(metafile)) graph.addEntry(pathOf(metafile.outputs[output].entryPoint ?? ""));
  for (const [name, { imports }] of Object.entries(metafile.inputs)) {
    // A plugin's modules are named "namespace:path".
    if (/^[\w-]{2,}:/.test(name)) graph.addNotes?.(pathOf(name), { isVirtual: true });
    for (const { path, kind, external } of imports)
      if (!external) graph.addImport(pathOf(name), pathOf(path), kind === "dynamic-import");
  }
}
