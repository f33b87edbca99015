// What is asked of a finished report. It is listed apart from the toolchains, so that a comparison's page loads none of their readers.
import { angularCaching } from "./angular";
import type { CachingHabits } from "./caching";
import { esbuildCaching } from "./esbuild/caching";
import { isMetroRuntime } from "./metro/runtime";
import { isFederationRuntime } from "./module-federation/sources";
import { isRepackRuntime } from "./repack/sources";
import { isTurbopackRuntime, turbopackCaching } from "./turbopack";
import { viteCaching } from "./vite/caching";
import { isViteRuntime } from "./vite/sources";
import { webpackCaching } from "./webpack/caching";
import { isWebpackRuntime } from "./webpack/sources";
import { isWorkboxRuntime } from "./workbox";

/** The first that fits wins, so a framework stands before the bundler that it is built on. */
export const CACHING_HABITS: readonly CachingHabits[] = [
  angularCaching,
  webpackCaching,
  turbopackCaching,
  esbuildCaching,
  viteCaching,
];

const RUNTIME_TESTS = [
  isFederationRuntime,
  isRepackRuntime,
  isMetroRuntime,
  isWebpackRuntime,
  isTurbopackRuntime,
  isViteRuntime,
  isWorkboxRuntime,
];

/** Whether a module's path is that of code which a bundler added, and nobody in the project wrote. */
export const isRuntime = (path: string): boolean => RUNTIME_TESTS.some((isOwn) => isOwn(path));

/** Every entry needs such code, and some of these paths stand for different code in each file. */
export const isBundlerCode = (path: string): boolean => path.startsWith("data:") || isRuntime(path);
