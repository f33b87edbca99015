import { defineFinder } from "./context";

const MESSAGES = {
  maps: "Only source maps were given, so sizes are estimated from their columns and gzip sizes are unknown. Add the bundles for exact figures.",
  stats:
    "Only stats were given, so sizes are the bundler's own and gzip sizes are unknown. Where it counts modules before minifying, they are scaled to their file. Add the bundles and maps for exact figures.",
};

export const sizesEstimated = defineFinder(["sizes-estimated"], ({ basis }) =>
  basis === "files" ? [] : [{ code: "sizes-estimated", severity: "info", message: MESSAGES[basis] }],
);
