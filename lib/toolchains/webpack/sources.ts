import { shorten } from "../../util/wording";
import type { SourceLocation } from "../source-location";
import type { SourceHabits } from "../toolchain";

/** The schemes of all that are built on webpack. */
const SCHEME = /^(?:webpack|rspack|webpack-internal|rsbuild|ng):\/\//;
/** `NAMESPACE/REQUEST`. The namespace is the name of the project or library, so it may have a scope. */
const NAMESPACED = /^((?:@[^/]+\/(?!\.\.?\/))?[^/]*)\/(.*)$/s;
const SECOND_SCHEME = /^(webpack|rspack):\/\/[^/]*\//;
/** The layer that a module was compiled for: `(app-pages-browser)/./src/page.tsx`. */
const LAYER = /^\([\w-]+\)\/(?=\.\.?\/)/;
/** A loader that runs on no file leaves at most a hash for a name. */
const NAMELESS = /^webpack:\/\/[^/]*\/(\?\w*)?$/;
/** webpack's own modules have descriptions for names, often with URLs or quotes in them. */
const DESCRIPTION = /^(external|remote|container entry|ignored|(consume|provide)[ -]shared)( |\||%20|-module)/;
/** A project's folder can start with such a word too: `remote control/keys.ts`. */
const FILE_IN_FOLDER = /^\w+ (?!webpack\/|rspack\/)[\w -]+\/[^"'|=]*\.([cm]?[jt]sx?|vue|svelte|s?css|json)$/;
/** Tells `babel-loader!./a.js` from a file with an exclamation mark in its name. */
const LOADER_CHAIN = /loader|\.[cm]?js(\?[^!]*)?!|^-?!|!=!/;
const EXTRACTED_CSS = /^css (?=\.)/;
/** Rspack names a JSON module by its identifier: `json|/home/ci/app/src/a.json`. */
const JSON_TYPE = /^json\|/;
const HASH_OR_LAYER = /\|[\w|-]+$/;
/**
 * Some versions shorten `javascript/esm|../../node_modules/x` as if it were a path, which leaves the module's type in
 * place of the way up. A project's own folder of that name starts with `./`.
 */
const MODULE_TYPE = /^javascript\//;
/** What a tool leaves when it cuts loaders out of a chain by pattern: `../node_modules` + `../node_modules/x/a.css`. */
const STUMP_OF_CHAIN = /^.*[^./](?=\.\.?\/)/s;
const RUNTIME =
  /^(webpack|rspack)\/(runtime\/|container[/-]|sharing\/|(bootstrap|generated|universalModuleDefinition|(before-|after-)?startup)( \w+)?$)|^\(webpack\)\/buildin\//;

export const webpackSources: SourceHabits = { locate, undecorate };

export function isWebpackRuntime(path: string): boolean {
  if (DESCRIPTION.test(path)) return !FILE_IN_FOLDER.test(path);
  // A library's runtime lies under its namespace.
  return RUNTIME.test(path) || RUNTIME.test(NAMESPACED.exec(path)?.[2] ?? "");
}

function locate(name: string): SourceLocation | null {
  if (!SCHEME.test(name)) return null;
  if (NAMELESS.test(name)) return { base: "other", path: "webpack/generated" };
  const parts = splitNamespace(name.replace(SCHEME, ""));
  if (!parts) return null;
  const { namespace } = parts;
  const request = parts.request.replace(SECOND_SCHEME, "").replace(LAYER, "");
  if (DESCRIPTION.test(request)) return { base: "other", path: shorten(request.replaceAll("%20", " "), 200) };

  const stump = stumpIn(request);
  if (stump) return { base: "project", path: request.slice(stump.length), namespace, isHeightUnknown: true };
  const hasTypeForWayUp = namespace !== "" || request.includes("node_modules/");
  return { base: "project", path: hasTypeForWayUp ? request.replace(MODULE_TYPE, "../") : request, namespace };
}

function splitNamespace(rest: string): { namespace: string; request: string } | null {
  // Rsbuild 2 names files relative to the map, and its other modules with no namespace: `webpack://webpack/startup`.
  if (RUNTIME.test(rest) || DESCRIPTION.test(rest)) return { namespace: "", request: rest };
  const parts = NAMESPACED.exec(rest);
  return parts && { namespace: parts[1], request: parts[2] };
}

/** A folder's name may end in a dot, so only what follows the path of a loader is taken for a second request. */
function stumpIn(request: string): string | undefined {
  if (request.includes("!")) return undefined;
  const stump = STUMP_OF_CHAIN.exec(request)?.[0];
  const endsInLoader = stump?.endsWith("node_modules") || /node_modules\/[^=]*loader/.test(stump ?? "");
  return endsInLoader ? stump : undefined;
}

function undecorate(request: string): string {
  const resource = LOADER_CHAIN.test(request) ? request.slice(request.lastIndexOf("!") + 1) : request;
  return resource.replace(EXTRACTED_CSS, "").replace(JSON_TYPE, "").replace(HASH_OR_LAYER, "");
}
