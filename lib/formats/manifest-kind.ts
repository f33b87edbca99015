import { decodeUtf8 } from "../sourcemap/encoding";
import type { RawJson } from "../sourcemap/json-scanner";
import { baseName } from "../util/paths";
import { holdsNoJson, isList, isObject, type JsonOutline, outlineJson } from "./json-document";

export type ManifestKind =
  | "source-map"
  | "webpack-stats"
  | "esbuild-metafile"
  | "vite-manifest"
  | "next-manifest"
  | "federation-manifest"
  | "coverage"
  | "plugin-record"
  | "package-manifest"
  | "other-manifest";

// What other plugins write about a build. A web app's `manifest.json` ships, so that name proves nothing.
const OTHER_MANIFESTS =
  /(stats|^(assets?|ssr|mix|rev|react-loadable|app-path-routes|routes|prerender)-manifest)\.json$/;
const NEXT_MANIFESTS = /^((app-)?build-manifest|route-bundle-stats)\.json$/;
// A build that fails leaves these empty, or with only its log in them. Then the name is all there is to go by.
const USUAL_NAMES: [RegExp, ManifestKind][] = [
  [/(^|\/)\.vite\/manifest\.json$/, "vite-manifest"],
  [/(^|\/)mf-(manifest|stats)\.json$/, "federation-manifest"],
  [/stats\.json$/, "webpack-stats"],
];

/** Tells JSON that describes a build from JSON that ships with it, for which it returns null. */
export function manifestKindOf(path: string, json: RawJson): ManifestKind | null {
  if (looksLikeCoverage(json)) return "coverage";
  const outline = outlineJson(json);
  const { fields } = outline;
  const has = (...keys: string[]): boolean => keys.every((key) => fields.has(key));
  const name = baseName(path);
  if (
    has("version", "sources", "mappings") ||
    (has("version", "sections") && fields.get("version")?.firstByte === 0x33)
  )
    return "source-map";
  if (has("chunkscopePlugin")) return "plugin-record";
  if (has("metaData") && (has("exposes") || has("remotes") || has("shared"))) return "federation-manifest";
  if (name === "package.json" && has("zephyr:dependencies")) return "package-manifest";
  if (NEXT_MANIFESTS.test(name)) return "next-manifest";
  const usual = holdsNoJson(json) && USUAL_NAMES.find(([pattern]) => pattern.test(path));
  if (usual) return usual[1];
  if (isWebpackStats(outline)) return "webpack-stats";
  if (isObject(fields.get("inputs")) && has("outputs")) return "esbuild-metafile";
  if (/manifest[^/]*\.json$/.test(name) && isViteManifest(outline)) return "vite-manifest";
  // `expo export` lists its files for the update server. A site's own `metadata.json` ships.
  if (name === "metadata.json" && has("bundler", "fileMetadata")) return "other-manifest";
  return OTHER_MANIFESTS.test(name) ? "other-manifest" : null;
}

function isWebpackStats({ fields }: JsonOutline): boolean {
  if (fields.has("assetsByChunkName") || fields.has("rspackVersion") || fields.has("namedChunkGroups")) return true;
  if (isList(fields.get("chunks")) && ["assets", "modules", "entrypoints"].some((key) => fields.has(key))) return true;
  return isList(fields.get("children")) && (fields.has("hash") || fields.has("errorsCount"));
}

function isViteManifest({ fields }: JsonOutline): boolean {
  // The last field of a file that is cut off is empty.
  const chunks = [...fields.values()].filter((raw) => raw.length);
  return chunks.length > 0 && chunks.every((raw) => outlineJson(raw).fields.has("file"));
}

/** A list of scripts by URL, each with ranges or functions: bare, or as V8's `result`. The start of a file is enough. */
export function looksLikeCoverage(json: RawJson): boolean {
  const opening = /^\s*(\{\s*"result"\s*:\s*)?\[\s*(?=\{)/.exec(decodeUtf8(json.head(64)));
  const { fields } = outlineJson(json.slice(opening?.[0].length ?? json.length));
  return fields.has("url") && ["ranges", "functions", "scriptId"].some((key) => fields.has(key));
}
