import { looksLikeCoverage } from "../formats/coverage-shape";
import { holdsNoJson, jsonTextOf, outlineJson } from "../formats/json-document";
import { looksLikeProfile } from "../formats/profile-shape";
import { PROFILE_KIND } from "../report/visit";
import type { ByteRange } from "../sourcemap/byte-range";
import { decodeUtf8, utf8RangeOf } from "../sourcemap/encoding";
import { OPEN_BRACE, type RawJson } from "../sourcemap/json-scanner";
import { MANIFEST_FORMATS } from "../toolchains/list";
import type { JsonFile, ManifestFormat } from "../toolchains/toolchain";
import { baseName } from "../util/paths";

export type ManifestKind = Pick<ManifestFormat, "kind" | "label">;

export const SOURCE_MAP: ManifestKind = { kind: "source-map", label: "source map" };
export const COVERAGE: ManifestKind = { kind: "coverage", label: "coverage" };
export const PROFILE: ManifestKind = { kind: PROFILE_KIND, label: "CPU profile" };
const OTHER_MANIFEST: ManifestKind = { kind: "other-manifest", label: "stats or manifest" };

// What other plugins write about a build. A web app's `manifest.json` ships, so that name proves nothing.
const OTHER_MANIFEST_NAME = /(stats|^(assets?|ssr|mix|rev)-manifest)\.json$/;
// These list routes or nothing at all, and no app names its data so.
const ROUTE_MANIFEST_NAME = /^(react-loadable|app-path-routes|routes|prerender)-manifest\.json$/;
// What tells the first kind from an app's data, such as `player-stats.json`: it names the build's code.
const CODE_FILE_NAME = /[\w\]]\.([cm]?js|css|bundle)(\?[^"]{0,100})?"/;
const BUILD_FIELDS = ["assets", "chunks", "modules", "entrypoints", "errors", "warnings", "hash", "version", "time"];
const SEARCHED_BYTES = 256 * 1024;
const MAP_FIELDS = ["mappings", "sections", "sourcesContent"];
const FIELDS_BEFORE_MAPPINGS = ["version", "file", "sourceRoot", "sources", "names", "ignoreList", "debugId"];
// What is found in place of a map: a guard line, a server's error page, or a Git LFS pointer.
const STAND_IN = /^\s*(\)\]\}'|<!doctype html|<html|version https:\/\/git-lfs)/i;
const DIGIT_THREE = 0x33;

/** Tells JSON that describes a build from JSON that ships with it, for which it returns null. */
export function manifestKindOf(path: string, json: RawJson): ManifestKind | null {
  if (looksLikeCoverage(json)) return COVERAGE;
  if (looksLikeProfile(json)) return PROFILE;
  const { fields, fault } = outlineJson(json);
  const file: JsonFile = { path, name: baseName(path), fields, has: (...keys) => keys.every((key) => fields.has(key)) };
  if (isSourceMap(file)) return SOURCE_MAP;
  const format =
    MANIFEST_FORMATS.find((candidate) => candidate.recognises(file)) ??
    (fault || holdsNoJson(json) ? MANIFEST_FORMATS.find(({ usualPath }) => usualPath?.test(path)) : undefined);
  if (format) return format;
  if (ROUTE_MANIFEST_NAME.test(file.name)) return OTHER_MANIFEST;
  if (!OTHER_MANIFEST_NAME.test(file.name)) return null;
  if (json.firstByte === OPEN_BRACE && [...fields.keys()].every((key) => BUILD_FIELDS.includes(key)))
    return OTHER_MANIFEST;
  return CODE_FILE_NAME.test(decodeUtf8(json.head(SEARCHED_BYTES))) ? OTHER_MANIFEST : null;
}

/** Whether a file with the extension of a map holds one, or what is left of one. `hasScript`: one has its stem. */
export function mayBeSourceMap(bytes: ByteRange, hasScript: boolean): boolean {
  const json = jsonTextOf(bytes);
  const opening = decodeUtf8(utf8RangeOf(bytes).head(200));
  if (!opening.trim()) return true;
  const { fields, fault } = outlineJson(json);
  if (MAP_FIELDS.some((key) => fields.has(key)) && (fault || fields.has("version") || fields.has("sources")))
    return true;
  if (fields.has("version") && fields.has("sources")) return true;
  if (fault && /^\s*\{\s*("|$)/.test(opening))
    return [...fields.keys()].every((key) => FIELDS_BEFORE_MAPPINGS.includes(key));
  return hasScript && STAND_IN.test(opening);
}

const isSourceMap = ({ fields, has }: JsonFile): boolean =>
  has("version", "sources", "mappings") || (has("sections") && fields.get("version")?.firstByte === DIGIT_THREE);
