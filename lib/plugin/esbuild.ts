import fs from "node:fs/promises";
import path from "node:path";
import type { PluginBuild } from "esbuild";
import { ByteRange } from "../sourcemap/byte-range";
import { importsInMetafile, readMetafile } from "../toolchains/esbuild/metafile";
import { RECORD_NAME, Recorder } from "./recorder";
import { type PluginOptions, uploadIfAsked } from "./upload";

/** esbuild does not tell a plugin that it is watching, so leave `upload` out there. */
export function esbuildPlugin(options: PluginOptions = {}): { name: string; setup(build: object): void } {
  return {
    name: "chunkscope",
    setup({ initialOptions, onEnd }: PluginBuild) {
      const { absWorkingDir: root = process.cwd(), outdir, outfile, write } = initialOptions;
      const output = outdir ?? (outfile && path.dirname(outfile));
      if (!output || write === false)
        throw new Error("The chunkscope plugin needs esbuild to write to outdir or outfile.");
      initialOptions.metafile = true;
      onEnd(async ({ metafile, errors }) => {
        if (errors.length) return;
        const recorder = new Recorder(root);
        const json = ByteRange.of(Buffer.from(JSON.stringify(metafile)));
        importsInMetafile(readMetafile(json), recorder, (name) => name);
        await fs.writeFile(path.resolve(root, output, RECORD_NAME), recorder.toText());
        await uploadIfAsked(options, path.resolve(root, output));
      });
    },
  };
}
