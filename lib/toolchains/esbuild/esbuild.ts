import { isObject } from "../../formats/json-document";
import type { RawJson } from "../../sourcemap/json-scanner";
import type { BuildFacts } from "../build-facts";
import type { GraphSink, Toolchain } from "../toolchain";

const METAFILE = "esbuild-metafile";
/** Other bundlers write their maps on one line. */
const MAP_OPENING = '{\n  "version": 3,\n  "sources": [';
const LICENCES = "\n/*! Bundled license information:\n";

export const esbuild: Toolchain = {
  manifests: [
    {
      kind: METAFILE,
      label: "esbuild metafile",
      recognises: ({ fields, has }) => isObject(fields.get("inputs")) && has("outputs"),
      imports: { origin: "metafile", read: readImports },
    },
  ],
  splitting: {
    wrote: ({ code, mapOpening, manifests }) =>
      manifests.includes(METAFILE) || mapOpening.startsWith(MAP_OPENING) || code.includes(LICENCES),
    keepsBarrels: true,
    loader: { bytes: 0, gzip: 0 },
  },
  async survey(build) {
    const facts: BuildFacts[] = [];
    for (const from of build.manifestsOf(METAFILE)) {
      const { factsOfMetafile, readMetafile } = await import("./metafile");
      const metafile = await build.readJson(from, readMetafile);
      if (metafile) facts.push(factsOfMetafile(metafile, from));
    }
    return { facts };
  },
};

async function readImports(json: RawJson, graph: GraphSink, pathOf: (source: string) => string): Promise<void> {
  const { importsInMetafile, readMetafile } = await import("./metafile");
  importsInMetafile(readMetafile(json), graph, pathOf);
}
