import type { CachingHabits } from "../caching";

const IMPORT_MAP =
  "Where Vite writes your HTML, set build.chunkImportMap to true (experimental), so that chunks import each other by stable names and only the page has the hashes.";
const VENDOR_CHUNK =
  "Otherwise give packages a chunk of their own, with output.codeSplitting.groups (output.manualChunks before Vite 8).";

export const viteCaching: CachingHabits = {
  name: "vite",
  loaderMarks: ["vite:preloadError"],
  cure: ({ holdsPackages }) => (holdsPackages ? `${IMPORT_MAP} ${VENDOR_CHUNK}` : IMPORT_MAP),
};
