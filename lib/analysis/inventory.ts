import { type BuildFile, rangeOf } from "../formats/build-file";
import { jsonTextOf } from "../formats/json-document";
import { type ManifestKind, manifestKindOf } from "../formats/manifest-kind";
import type { Delivery, LeftOut } from "../report/types";
import { nativePartsOf } from "../toolchains/app-package";
import { readRepackLayout } from "../toolchains/repack/deliveries";
import { compareText, extensionOf } from "../util/paths";
import { NEXT_ROUTE_MANIFEST, unservedByAngular, unservedByNext } from "./unserved";

export interface Manifest {
  file: BuildFile;
  kind: Exclude<ManifestKind, "source-map">;
}

/** A build's files, sorted by what they are for. */
export interface Inventory {
  shipped: BuildFile[];
  maps: BuildFile[];
  manifests: Manifest[];
  /** Everything that does not ship, maps and manifests included. */
  leftOut: LeftOut[];
  deliveries: Map<string, Delivery>;
}

const LITTER = /(^|\/)(__MACOSX\/|\.git\/|\._[^/]*$|(\.DS_Store|Thumbs\.db|desktop\.ini|\.gitkeep|\.gitignore)$)/i;
const MAP_NAME = /\.(map|sourcemap|map\.json)$/i;
const PRECOMPRESSED = /\.(gz|br|zst)$/i;
export const LEFT_OUT_AS: Record<ManifestKind, string> = {
  "source-map": "source map",
  "webpack-stats": "webpack or Rspack stats",
  "esbuild-metafile": "esbuild metafile",
  "vite-manifest": "Vite manifest",
  "next-manifest": "Next manifest",
  "federation-manifest": "Module Federation manifest",
  coverage: "coverage",
  "plugin-record": "Chunkscope plugin's record",
  "package-manifest": "package.json",
  "other-manifest": "stats or manifest",
};

export const isLitter = (path: string): boolean => LITTER.test(path);

/** The files that an analysis can use. The rest, such as Next's cache, need not be uploaded or kept. */
export function withoutClutter<T extends { path: string }>(files: readonly T[]): T[] {
  const placeInNext = unservedByNext(new Set(files.map((file) => file.path)));
  return files.filter(({ path }) => {
    const inner = placeInNext(path);
    return (
      !isLitter(path) &&
      (inner === null || NEXT_ROUTE_MANIFEST.test(inner) || /^(BUILD_ID|[^/]*routes-manifest\.json)$/.test(inner))
    );
  });
}

export async function takeInventory(files: readonly BuildFile[]): Promise<Inventory> {
  const inventory: Inventory = { shipped: [], maps: [], manifests: [], leftOut: [], deliveries: new Map() };
  const paths = new Set(files.map((file) => file.path));
  const placeInNext = unservedByNext(paths);
  const isBesideAngularSite = unservedByAngular(paths);
  const isNative = nativePartsOf(paths);

  const reasonToLeaveOut = async (file: BuildFile): Promise<string | null> => {
    const { path } = file;
    if (isLitter(path)) return "system file";
    if (isNative(path)) return "native part of the app";
    const uncompressed = path.replace(PRECOMPRESSED, "");
    if (uncompressed !== path && (paths.has(uncompressed) || MAP_NAME.test(uncompressed))) return "precompressed twin";
    const inner = placeInNext(path);
    if (inner === null ? isBesideAngularSite(path) : !NEXT_ROUTE_MANIFEST.test(inner)) return "not served to browsers";

    const kind = inner !== null ? "next-manifest" : MAP_NAME.test(path) ? "source-map" : await sniffManifest(file);
    if (kind === "source-map") inventory.maps.push(file);
    else if (kind) inventory.manifests.push({ file, kind });
    return kind && LEFT_OUT_AS[kind];
  };

  for (const file of files.toSorted((a, b) => compareText(a.path, b.path))) {
    const reason = await reasonToLeaveOut(file);
    if (reason) inventory.leftOut.push({ path: file.path, bytes: file.size, reason });
    else inventory.shipped.push(file);
  }
  const { deliveries, copies } = await readRepackLayout(inventory.shipped);
  const copied = new Set(copies.map(({ path }) => path));
  return {
    ...inventory,
    deliveries,
    shipped: inventory.shipped.filter(({ path }) => !copied.has(path)),
    leftOut: [...inventory.leftOut, ...copies],
  };
}

async function sniffManifest(file: BuildFile): Promise<ManifestKind | null> {
  if (extensionOf(file.path) !== "json") return null;
  return manifestKindOf(file.path, jsonTextOf(await rangeOf(file)));
}
