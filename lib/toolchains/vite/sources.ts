import type { SourceLocation } from "../source-location";
import type { SourceHabits } from "../toolchain";

/** Rollup's plugins mark a module that has no file with a NUL. */
const VIRTUAL_MARK = "\0";
/** The dev server's way to a file outside its root. */
const FILE_SYSTEM = /^\/@fs(?=\/)/;
/**
 * plugin-legacy builds its polyfills from its own folder inside `node_modules`, so the way up to them never names that
 * folder: `../../../../../core-js/internals/fails.js`. With pnpm, the store's folder for the version comes first.
 */
const LEGACY_POLYFILL =
  /^(?:\.\.\/){3,}([\w-]+@\d[^/]*\/node_modules\/)?((?:core-js\/(?:internals|modules)|systemjs\/dist)\/.+|regenerator-runtime\/runtime\.js)$/;
const RUNTIME =
  /^(vite\/(preload-helper|modulepreload-polyfill|dynamic-import-helper|wasm-helper|legacy-polyfills)(\.js)?|__vite-browser-external.*|commonjsHelpers\.js|commonjs-dynamic-modules|rollupPluginBabelHelpers\.js|rolldown[:/]runtime(\.js)?|plugin-vue:export-helper|@oxc-project\+runtime@.*)$/;

export const isViteRuntime = (path: string): boolean => RUNTIME.test(path);

/** Vite's, and those of Rollup and Rolldown under it. */
export const viteSources: SourceHabits = {
  locate,
  undecorate: (request) => request.replaceAll(VIRTUAL_MARK, "").replace(FILE_SYSTEM, ""),
};

function locate(name: string): SourceLocation | null {
  const polyfill = LEGACY_POLYFILL.exec(name);
  if (!polyfill) return null;
  const [, store, inner] = polyfill;
  const folder = store ? `node_modules/.pnpm/${store}` : "node_modules/";
  return { base: "project", path: folder + inner, isHeightUnknown: true };
}
