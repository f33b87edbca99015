import type { BuildReader } from "../analysis/build-reader";
import { graphFromManifests } from "./from-manifests";
import { graphFromTables } from "./from-tables";
import type { ImportGraph } from "./import-graph";
import { inferGraph } from "./infer";

const SOURCES = [graphFromManifests, graphFromTables, inferGraph];

/** The import graph from the best source that the build has. It is not in the report, since inferring it is slow. */
export async function buildImportGraph(reader: BuildReader): Promise<ImportGraph> {
  for (const source of SOURCES) {
    const graph = await source(reader);
    if (graph) return graph;
  }
  return { origin: "inferred", modules: [], entries: [], edges: [], notes: {} };
}
