import type { BuildReader } from "../analysis/build-reader";
import { graphFromManifests } from "./from-manifests";
import { graphFromTables } from "./from-tables";
import type { ImportGraph } from "./import-graph";
import { graphFromSources } from "./infer";
import { readSources } from "./read-sources";

/** The imports by the bundler's own word, if the build has that. */
export async function readDeclaredGraph(reader: BuildReader): Promise<ImportGraph | null> {
  return (await graphFromManifests(reader)) ?? (await graphFromTables(reader));
}

/** The import graph from the best source that the build has. It is not in the report, since inferring it is slow. */
export async function buildImportGraph(reader: BuildReader): Promise<ImportGraph> {
  return (await readDeclaredGraph(reader)) ?? graphFromSources(await readSources(reader));
}
