import { type BuildFile, rangeOf } from "../formats/build-file";
import { isCodeName, isMapName } from "../formats/compressed-name";
import { jsonTextOf } from "../formats/json-document";
import type { LeftOut } from "../report/types";
import type { Manifest } from "../toolchains/build";
import { NOT_SERVED } from "../toolchains/toolchain";
import { compareText, extensionOf } from "../util/paths";
import { clutterAmong, isLitter } from "./clutter";
import { type ManifestKind, manifestKindOf, mayBeSourceMap, PROFILE, SOURCE_MAP } from "./manifest-kind";

/** A build's files by what each is in itself, before any toolchain has said what it is for. */
export interface SortedFiles {
  /** Those that may ship. */
  candidates: BuildFile[];
  maps: BuildFile[];
  manifests: Manifest[];
  /** All but the candidates. */
  leftOut: LeftOut[];
}

const PRECOMPRESSED = /\.(gz|br|zst)$/i;

const stemOf = (path: string): string => path.replace(/\.[^./]+$/, "");

export async function sortFiles(files: readonly BuildFile[]): Promise<SortedFiles> {
  const sorted: SortedFiles = { candidates: [], maps: [], manifests: [], leftOut: [] };
  const paths = new Set(files.map((file) => file.path));
  const isClutter = clutterAmong(paths);

  const plainFiles = new Map(files.flatMap((file) => (file.compressedIn ? [[file.compressedIn, file] as const] : [])));
  const scriptStems = new Set([...paths].filter(isCodeName).map(stemOf));

  const whyUnused = (path: string): ManifestKind | null => {
    if (isLitter(path)) return { kind: "litter", label: "system file" };
    const uncompressed = path.replace(PRECOMPRESSED, "");
    if (uncompressed !== path && (paths.has(uncompressed) || isMapName(uncompressed)))
      return { kind: "precompressed", label: "precompressed twin" };
    return isClutter(path) ? { kind: "not-shipped", label: NOT_SERVED.leftOut } : null;
  };

  for (const file of files.toSorted((a, b) => compareText(a.path, b.path))) {
    const unused = whyUnused(file.path);
    const found = unused ?? (await describes(file, scriptStems));
    if (!found) {
      sorted.candidates.push(file);
      continue;
    }
    const plain = plainFiles.get(file.path);
    sorted.leftOut.push({
      path: file.path,
      bytes: file.size,
      reason: plain ? `read as ${plain.path}` : found.label,
      kind: found.kind,
      ...(plain && { plainBytes: plain.size }),
    });
    if (found === SOURCE_MAP) sorted.maps.push(file);
    else if (!unused) sorted.manifests.push({ file, kind: found.kind });
  }
  return sorted;
}

/** What kind of description of the build a file is, if it is one. */
async function describes(file: BuildFile, scriptStems: ReadonlySet<string>): Promise<ManifestKind | null> {
  if (isMapName(file.path)) {
    const stem = stemOf(file.path.replace(/\.json$/i, ""));
    // `app.js.map` is a source map however damaged, but `level.map` may be a game's.
    if (isCodeName(stem) || mayBeSourceMap(await rangeOf(file), scriptStems.has(stem))) return SOURCE_MAP;
  }
  if (extensionOf(file.path) === "cpuprofile") return PROFILE;
  if (extensionOf(file.path) !== "json") return null;
  return manifestKindOf(file.path, jsonTextOf(await rangeOf(file)));
}
