import path from "node:path";
import type { Plugin } from "vite";
import { RECORD_NAME, Recorder } from "./recorder";
import { type PluginOptions, uploadIfAsked } from "./upload";

/** For Vite, Rollup and Rolldown. */
export function rollupPlugin(options: PluginOptions = {}): { name: string } {
  let root = process.cwd();
  let written: string | null = null;
  const plugin: Plugin = {
    name: "chunkscope",
    apply: "build",
    configResolved(config) {
      root = config.root;
    },
    generateBundle(_output, bundle) {
      const recorder = new Recorder(root);
      for (const file of Object.values(bundle))
        if (file.type === "chunk" && file.isEntry && file.facadeModuleId) recorder.addEntry(file.facadeModuleId);
      for (const id of this.getModuleIds()) {
        const { importedIds = [], dynamicallyImportedIds = [] } = this.getModuleInfo(id) ?? {};
        for (const imported of importedIds) recorder.addImport(id, imported, false);
        for (const imported of dynamicallyImportedIds) recorder.addImport(id, imported, true);
      }
      this.emitFile({ type: "asset", fileName: RECORD_NAME, source: recorder.toText() });
    },
    writeBundle({ dir, file = "" }) {
      written = this.meta.watchMode ? null : (dir ?? path.dirname(file));
    },
    // Last of all, as other plugins write files when the bundle closes.
    closeBundle: {
      order: "post",
      sequential: true,
      async handler() {
        if (written) await uploadIfAsked(options, written);
      },
    },
  };
  return plugin;
}
