import { shorten } from "../../util/wording";
import type { SourceLocation } from "../source-location";
import type { SourceHabits } from "../toolchain";

/** `webpack://NAMESPACE/REQUEST`, in the schemes of all that are built on webpack. A namespace may have a scope. */
const BUNDLER_URL = /^(?:webpack|rspack|webpack-internal|rsbuild|ng):\/\/(?:@[^/]+\/(?!\.\.?\/))?[^/]*\/(.*)$/s;
const SECOND_SCHEME = /^(webpack|rspack):\/\/[^/]*\//;
/** The layer that a module was compiled for: `(app-pages-browser)/./src/page.tsx`. */
const LAYER = /^\([\w-]+\)\/(?=\.\.?\/)/;
/** A loader that runs on no file leaves at most a hash for a name. */
const NAMELESS = /^webpack:\/\/[^/]*\/(\?\w*)?$/;
/** webpack's own modules have descriptions for names, often with URLs or quotes in them. */
const DESCRIPTION = /^(external|remote|container entry|ignored|(consume|provide)[ -]shared)[ |-]/;
/** Tells `babel-loader!./a.js` from a file with an exclamation mark in its name. */
const LOADER_CHAIN = /loader|\.[cm]?js(\?[^!]*)?!|^-?!|!=!/;
const EXTRACTED_CSS = /^css (?=\.)/;
const HASH_OR_LAYER = /\|[\w|-]+$/;
const RUNTIME = /^(webpack\/|rspack\/|external |ignored\|)/;

export const webpackSources: SourceHabits = { locate, undecorate, isRuntime: (path) => RUNTIME.test(path) };

function locate(name: string): SourceLocation | null {
  if (NAMELESS.test(name)) return { base: "other", path: "webpack/generated" };
  const request = BUNDLER_URL.exec(name)?.[1].replace(SECOND_SCHEME, "").replace(LAYER, "");
  if (request === undefined) return null;
  if (DESCRIPTION.test(request)) return { base: "other", path: shorten(request, 200) };
  return { base: "project", path: request };
}

function undecorate(request: string): string {
  const resource = LOADER_CHAIN.test(request) ? request.slice(request.lastIndexOf("!") + 1) : request;
  return resource.replace(EXTRACTED_CSS, "").replace(HASH_OR_LAYER, "");
}
