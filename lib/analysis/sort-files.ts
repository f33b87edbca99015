import { type BuildFile, rangeOf } from "../formats/build-file";
import { jsonTextOf } from "../formats/json-document";
import type { LeftOut } from "../report/types";
import type { Manifest } from "../toolchains/build";
import { NOT_SERVED } from "../toolchains/toolchain";
import { compareText, extensionOf } from "../util/paths";
import { clutterAmong, isLitter } from "./clutter";
import { type ManifestKind, manifestKindOf, SOURCE_MAP } from "./manifest-kind";

/** A build's files by what each is in itself, before any toolchain has said what it is for. */
export interface SortedFiles {
  /** Those that may ship. */
  candidates: BuildFile[];
  maps: BuildFile[];
  manifests: Manifest[];
  /** All but the candidates. */
  leftOut: LeftOut[];
}

const MAP_NAME = /\.(map|sourcemap|map\.json)$/i;
const PRECOMPRESSED = /\.(gz|br|zst)$/i;

export async function sortFiles(files: readonly BuildFile[]): Promise<SortedFiles> {
  const sorted: SortedFiles = { candidates: [], maps: [], manifests: [], leftOut: [] };
  const paths = new Set(files.map((file) => file.path));
  const isClutter = clutterAmong(paths);

  const whyUnused = (path: string): ManifestKind | null => {
    if (isLitter(path)) return { kind: "litter", label: "system file" };
    const uncompressed = path.replace(PRECOMPRESSED, "");
    if (uncompressed !== path && (paths.has(uncompressed) || MAP_NAME.test(uncompressed)))
      return { kind: "precompressed", label: "precompressed twin" };
    return isClutter(path) ? { kind: "not-shipped", label: NOT_SERVED.leftOut } : null;
  };

  for (const file of files.toSorted((a, b) => compareText(a.path, b.path))) {
    const unused = whyUnused(file.path);
    const found = unused ?? (await describes(file));
    if (!found) {
      sorted.candidates.push(file);
      continue;
    }
    sorted.leftOut.push({ path: file.path, bytes: file.size, reason: found.label, kind: found.kind });
    if (found === SOURCE_MAP) sorted.maps.push(file);
    else if (!unused) sorted.manifests.push({ file, kind: found.kind });
  }
  return sorted;
}

/** What kind of description of the build a file is, if it is one. */
async function describes(file: BuildFile): Promise<ManifestKind | null> {
  if (MAP_NAME.test(file.path)) return SOURCE_MAP;
  if (extensionOf(file.path) !== "json") return null;
  return manifestKindOf(file.path, jsonTextOf(await rangeOf(file)));
}
