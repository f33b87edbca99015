import { joinPath, percentDecode } from "../util/paths";
import { shorten } from "../util/wording";

/** What a source's name says about where it was. */
export interface SourceLocation {
  /**
   * `project`: relative to the bundler's context. `map`: relative to the map. `absolute`: from the root of the build
   * machine, without the leading slash. `other`: not a path at all.
   */
  base: "project" | "map" | "absolute" | "other";
  /** Normalised; may start with `../`. */
  path: string;
}

const DATA_URL = /(?:^|\/)(data:[\w.+-]*\/?[\w.+-]*[;,].*)/s;
const BUNDLER_URL = /^(?:webpack|rspack|webpack-internal|rsbuild|ng):\/\/(?:@[^/]+\/(?!\.\.?\/))?[^/]*\/(.*)$/s;
const OTHER_URL = /^([a-z][a-z0-9+.-]+):\/\/(.*)$/is;
const ABSOLUTE = /^(\/|[a-z]:\/)/i;
// Next marks the layer that a module was compiled for: "(app-pages-browser)/./src/page.tsx".
const LAYER = /^\([\w-]+\)\/(?=\.\.?\/)/;
const LONGEST_NAME = 1000;

export function locateSource(name: string): SourceLocation {
  const dataUrl = DATA_URL.exec(name.slice(0, 300));
  if (dataUrl || name.length > LONGEST_NAME * 8 || name.includes("\n")) {
    return { base: "other", path: shorten((dataUrl?.[1] ?? name).replace(/\s+/g, " "), 80) };
  }

  // Rollup marks virtual modules with a NUL.
  let path = name.replaceAll("\\", "/").replaceAll("\0", "");
  let base: SourceLocation["base"] = "map";
  const bundlerUrl = BUNDLER_URL.exec(path);
  if (bundlerUrl)
    [base, path] = ["project", bundlerUrl[1].replace(/^(webpack|rspack):\/\/[^/]*\//, "").replace(LAYER, "")];
  // Webpack's own modules have descriptions for names, often with URLs or quotes in them.
  if (bundlerUrl && /^(external|remote|container entry|ignored|(consume|provide)[ -]shared)[ |-]/.test(path)) {
    return { base: "other", path: shorten(path, 200) };
  }

  const url = OTHER_URL.exec(path);
  if (url) [base, path] = fromUrl(url[1].toLowerCase(), percentDecode(url[2]));
  path = withoutDecoration(path)
    .replace(/^\/@fs(?=\/)/, "")
    .replace(/^\/(?=[a-z]:\/)/i, "");
  if (ABSOLUTE.test(path))
    return { base: "absolute", path: joinPath(path.replace(/^[a-z]:/, (drive) => drive.toUpperCase())) };
  return { base, path: shorten(joinPath(path), LONGEST_NAME) || shorten(name, 80) };
}

function fromUrl(scheme: string, rest: string): [SourceLocation["base"], string] {
  if (scheme === "file") return ["absolute", `/${rest.replace(/^\/+/, "")}`];
  if (scheme === "http" || scheme === "https") return ["project", rest.replace(/^[^/]*\/?/, "")];
  return ["project", rest.replace(/^\/+/, "").replace(/^\[project\]\//, "")];
}

/** Drops a loader chain, a query, and the hash or layer that webpack and Turbopack append. */
function withoutDecoration(request: string): string {
  const isChain = /loader|\.[cm]?js(\?[^!]*)?!|^-?!|!=!/.test(request);
  const resource = isChain ? request.slice(request.lastIndexOf("!") + 1) : request;
  return resource.replace(/^css (?=\.)/, "").replace(/(?<=.)\?.*$|\|[\w|-]+$| \[(app-)?(client|ssr|rsc)\].*$/s, "");
}
