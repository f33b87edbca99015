import type { Declaration } from "../federation/wiring";
import type { Toolchain } from "../toolchain";
import { WEBPACK_STATS } from "../webpack/webpack";

/** What the runtime of webpack's and Rspack's own plugins holds if it consumes, loads remotes, or is a container. */
export const WEBPACK_MARKS = [
  "exist in shared scope",
  "shared singleton module",
  "No satisfying version",
  "for eager consumption",
  "Container missing",
  "does not exist in container",
  "initializeSharingData",
];

/** webpack's own `ModuleFederationPlugin`, and Rspack's `ModuleFederationPluginV1`. */
export const webpackFederation: Toolchain = {
  federation: { marks: WEBPACK_MARKS, loadReader: async () => (await import("./read-code")).webpackReader },
  async survey(build) {
    const declarations: Declaration[] = [];
    for (const path of build.manifestsOf(WEBPACK_STATS)) {
      const [{ readWebpackStats }, { declarationOfStats }] = await Promise.all([
        import("../webpack/stats"),
        import("./stats"),
      ]);
      const compilations = (await build.readJson(path, readWebpackStats)) ?? [];
      declarations.push(...compilations.flatMap((compilation) => declarationOfStats(compilation, path) ?? []));
    }
    return declarations.length ? { federation: { declarations } } : null;
  },
};
