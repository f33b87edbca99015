import type { ReportFile } from "../../report/types";
import { sumOf } from "../../util/collections";
import type { CachingHabits } from "../caching";

const NAME = "webpack";
/** Without a map: a runtime of its own takes a few kilobytes, and some for each chunk in its table. */
const RUNTIME_BYTES = { fixed: 8000, perChunk: 60 };

function holdsMoreThanRuntime({ bytes, modules, refersTo = [] }: ReportFile): boolean {
  if (!modules.length) return bytes > RUNTIME_BYTES.fixed + RUNTIME_BYTES.perChunk * refersTo.length;
  return sumOf(modules, (module) => (module.isRuntime ? 0 : module.bytes)) > bytes / 4;
}

/** Chunks ask for each other by id, and only the runtime has their hashes. */
export const webpackCaching: CachingHabits = {
  name: NAME,
  // It gives an error that name. Apps of any bundler compare with it.
  loaderMarks: ['e="ChunkLoadError"', "e = 'ChunkLoadError'"],
  cure: ({ scripts }) =>
    scripts.some((file) => file.loader === NAME && holdsMoreThanRuntime(file))
      ? 'The table of chunk hashes is in the entry. In webpack or Rspack, set optimization.runtimeChunk to "single", which moves it to a small file of its own.'
      : null,
};
