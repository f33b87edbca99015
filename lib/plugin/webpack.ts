import type { Compiler } from "webpack";
import { ByteRange } from "../sourcemap/byte-range";
import { locateSource } from "../toolchains/locate-source";
import { importsInStats } from "../toolchains/webpack/imports";
import { readWebpackStats } from "../toolchains/webpack/stats";
import { RECORD_NAME, Recorder } from "./recorder";
import { type PluginOptions, uploadIfAsked } from "./upload";

const NAME = "chunkscope";
const GRAPH_ONLY = {
  all: false,
  modules: true,
  reasons: true,
  nestedModules: true,
  orphanModules: true,
  dependentModules: true,
  cachedModules: true,
  modulesSpace: Infinity,
  nestedModulesSpace: Infinity,
  reasonsSpace: Infinity,
};

/** For webpack, Rspack and Re.Pack. */
export function webpackPlugin(options: PluginOptions = {}): { apply(compiler: object): void } {
  return {
    apply(compiler: Compiler) {
      const { Compilation, sources } = compiler.webpack;
      compiler.hooks.thisCompilation.tap(NAME, (compilation) =>
        compilation.hooks.processAssets.tap({ name: NAME, stage: Compilation.PROCESS_ASSETS_STAGE_REPORT }, () => {
          const recorder = new Recorder(compiler.context);
          const json = JSON.stringify(compilation.getStats().toJson(GRAPH_ONLY));
          const stats = readWebpackStats(ByteRange.of(Buffer.from(json)));
          importsInStats(stats, recorder, (name) => locateSource(name).path);
          // An asset for development is left out of size warnings.
          compilation.emitAsset(RECORD_NAME, new sources.RawSource(recorder.toText()), { development: true });
        }),
      );
      // From the disk, once all is done: a signer may change chunks after they are written.
      compiler.hooks.done.tapPromise({ name: NAME, stage: Number.MAX_SAFE_INTEGER }, async (stats) => {
        if (!compiler.watchMode && !stats.hasErrors())
          await uploadIfAsked(options, stats.compilation.getPath(compiler.outputPath, {}));
      });
    },
  };
}
