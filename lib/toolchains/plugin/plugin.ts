import type { RawJson } from "../../sourcemap/json-scanner";
import type { BuildFacts } from "../build-facts";
import type { GraphSink, Toolchain } from "../toolchain";

const RECORD = "plugin-record";

/** Our own bundler plugin, which saves the import graph and the packages' versions beside the output. */
export const chunkscopePlugin: Toolchain = {
  manifests: [
    {
      kind: RECORD,
      label: "Chunkscope plugin's record",
      recognises: ({ has }) => has("chunkscopePlugin"),
      imports: { origin: "plugin", read: readImports },
    },
  ],
  async survey(build) {
    const facts: BuildFacts[] = [];
    for (const from of build.manifestsOf(RECORD)) {
      const record = await build.readJson(from, (await import("./record")).readPluginRecord);
      if (!record) continue;
      const { versions, workspaces = {} } = record;
      facts.push({ from, entries: [], versions: Object.entries(versions), workspaces: Object.entries(workspaces) });
    }
    return { facts };
  },
};

async function readImports(json: RawJson, graph: GraphSink, pathOf: (source: string) => string): Promise<void> {
  const { entries, imports } = (await import("./record")).readPluginRecord(json);
  for (const entry of entries) graph.addEntry(pathOf(entry));
  for (const [from, to, kind] of imports) graph.addImport(pathOf(from), pathOf(to), kind === "dynamic");
}
