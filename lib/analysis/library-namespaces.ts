import { isBundlerCode } from "../toolchains/bundler-habits";
import type { SourceLocation } from "../toolchains/source-location";

/** A script in some folder. A bare `main.js` proves nothing, as minifiers list the bundle itself as a source. */
const SCRIPT_IN_FOLDER = /\/[^/]+\.([cm]?[jt]sx?|vue|svelte)$/;

/**
 * The namespaces in one map that are not the project's. A bundler names all of the project's files in one way, so where
 * those are plain paths, a `webpack://DatePicker/src/index.js` among them came with the map of a library.
 */
export function libraryNamespacesIn(locations: readonly SourceLocation[], mapPath: string): string[] {
  if (locations.every(({ namespace }) => namespace === undefined)) return [];
  const scripts = locations.filter(({ path }) => SCRIPT_IN_FOLDER.test(`./${path}`) && !isBundlerCode(path));
  const hasPlainPaths = scripts.some(
    ({ base, path }) => base === "map" && SCRIPT_IN_FOLDER.test(path) && !`${mapPath}/`.includes(`${path}.map/`),
  );
  return hasPlainPaths ? scripts.flatMap(({ namespace }) => namespace ?? []) : [];
}
