import { isList } from "../../formats/json-document";
import type { RawJson } from "../../sourcemap/json-scanner";
import type { GraphSink, JsonFile, Toolchain } from "../toolchain";
import { webpackData } from "./data";
import { webpackSources } from "./sources";

export const WEBPACK_STATS = "webpack-stats";

/** webpack and Rspack, which write the same stats. */
export const webpack: Toolchain = {
  manifests: [
    {
      kind: WEBPACK_STATS,
      label: "webpack or Rspack stats",
      recognises: isStats,
      usualPath: /stats\.json$/,
      imports: { origin: "stats", read: readImports },
    },
  ],
  sources: webpackSources,
  tableSyntax: async () => (await import("./table-syntax")).webpackTables,
  splitting: {
    wrote: ({ source, manifests }) => manifests.includes(WEBPACK_STATS) || /^(webpack|rspack):\/\//.test(source),
    loader: { bytes: 2150, gzip: 1050 },
    tablesSharedModules: true,
  },
  data: webpackData,
  survey: async (build) =>
    build.manifestsOf(WEBPACK_STATS).length
      ? (await import("./survey")).surveyStats(build, build.manifestsOf(WEBPACK_STATS))
      : null,
};

function isStats({ fields, has }: JsonFile): boolean {
  if (has("assetsByChunkName") || has("rspackVersion") || has("namedChunkGroups")) return true;
  if (isList(fields.get("chunks")) && (has("assets") || has("modules") || has("entrypoints"))) return true;
  return isList(fields.get("children")) && (has("hash") || has("errorsCount"));
}

async function readImports(json: RawJson, graph: GraphSink, pathOf: (source: string) => string): Promise<void> {
  const [{ readWebpackStats }, { importsInStats }] = await Promise.all([import("./stats"), import("./imports")]);
  importsInStats(readWebpackStats(json), graph, pathOf);
}
