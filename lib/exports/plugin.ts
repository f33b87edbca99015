// What `chunkscope/plugin` exports.
export { esbuildPlugin as esbuild } from "../plugin/esbuild";
export { rollupPlugin as rollup, rollupPlugin as vite } from "../plugin/rollup";
export type { PluginOptions } from "../plugin/upload";
export { webpackPlugin as rspack, webpackPlugin as webpack } from "../plugin/webpack";
