import type { BuildReader } from "../analysis/build-reader";
import { MANIFEST_FORMATS } from "../toolchains/list";
import { GraphBuilder, type ImportGraph } from "./import-graph";

/** The graph in the first kind of manifest that holds one. */
export async function graphFromManifests(reader: BuildReader): Promise<ImportGraph | null> {
  const build = reader.manifests();
  const pathOf = (source: string): string => reader.namer.pathOf(source);
  for (const { kind, imports } of MANIFEST_FORMATS) {
    if (!imports) continue;
    const builder = new GraphBuilder();
    for (const path of build.manifestsOf(kind))
      await build.readJson(path, (json) => imports.read(json, builder, pathOf));
    if (builder.hasImports) return builder.finish(imports.origin);
  }
  return null;
}
