import { looksLikeCoverage } from "../formats/coverage-shape";
import { holdsNoJson, outlineJson } from "../formats/json-document";
import type { RawJson } from "../sourcemap/json-scanner";
import { MANIFEST_FORMATS } from "../toolchains/list";
import type { JsonFile, ManifestFormat } from "../toolchains/toolchain";
import { baseName } from "../util/paths";

export type ManifestKind = Pick<ManifestFormat, "kind" | "label">;

export const SOURCE_MAP: ManifestKind = { kind: "source-map", label: "source map" };
export const COVERAGE: ManifestKind = { kind: "coverage", label: "coverage" };
const OTHER_MANIFEST: ManifestKind = { kind: "other-manifest", label: "stats or manifest" };

// What other plugins write about a build. A web app's `manifest.json` ships, so that name proves nothing.
const OTHER_MANIFEST_NAME =
  /(stats|^(assets?|ssr|mix|rev|react-loadable|app-path-routes|routes|prerender)-manifest)\.json$/;
const DIGIT_THREE = 0x33;

/** Tells JSON that describes a build from JSON that ships with it, for which it returns null. */
export function manifestKindOf(path: string, json: RawJson): ManifestKind | null {
  if (looksLikeCoverage(json)) return COVERAGE;
  const { fields } = outlineJson(json);
  const file: JsonFile = { path, name: baseName(path), fields, has: (...keys) => keys.every((key) => fields.has(key)) };
  if (isSourceMap(file)) return SOURCE_MAP;
  const format =
    MANIFEST_FORMATS.find((candidate) => candidate.recognises(file)) ??
    (holdsNoJson(json) ? MANIFEST_FORMATS.find(({ usualPath }) => usualPath?.test(path)) : undefined);
  return format ?? (OTHER_MANIFEST_NAME.test(file.name) ? OTHER_MANIFEST : null);
}

const isSourceMap = ({ fields, has }: JsonFile): boolean =>
  has("version", "sources", "mappings") || (has("sections") && fields.get("version")?.firstByte === DIGIT_THREE);
