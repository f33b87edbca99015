import type { TableAsset } from "../../formats/module-table";
import { itemOf } from "../../sourcemap/extensions";
import { parseRaw, type RawJson } from "../../sourcemap/json-scanner";
import { getOrCreate } from "../../util/collections";
import { folderOf, joinPath } from "../../util/paths";
import { type Build, ManifestError } from "../build";
import { assetOfRecord } from "../metro/asset";
import type { ManifestFormat } from "../toolchain";

const HASH = /^[0-9a-f]{32}$/;
const PLATFORM_NAME = /^[a-z][a-z0-9]{0,19}$/;

export const METADATA: ManifestFormat = {
  kind: "expo-metadata",
  label: "stats or manifest",
  // `expo export` lists its files for the update server. A site's own `metadata.json` ships.
  recognises: ({ name, has }) => name === "metadata.json" && has("bundler", "fileMetadata"),
};

/** Written only with `--dump-assetmap`. */
export const ASSET_MAP: ManifestFormat = {
  kind: "expo-assetmap",
  label: "stats or manifest",
  recognises: ({ name, fields }) => name === "assetmap.json" && [...fields.keys()].every((key) => HASH.test(key)),
};

export interface PlatformFiles {
  /** The folders of the exports that have a list, each with its closing slash. */
  roots: string[];
  /** Those whose bundle the build has. */
  platforms: string[];
  /** The platforms that need each file. */
  byPath: Map<string, string[]>;
}

export async function readPlatformFiles(build: Build): Promise<PlatformFiles> {
  const listed: PlatformFiles = { roots: [], platforms: [], byPath: new Map() };
  for (const manifest of build.manifestsOf(METADATA.kind)) {
    const platforms = await build.readJson(manifest, readMetadata);
    if (!platforms) continue;
    const folder = folderOf(manifest);
    listed.roots.push(folder && `${folder}/`);
    for (const { platform, files } of platforms) {
      const paths = files.map((file) => joinPath(folder, file.replaceAll("\\", "/")));
      if (build.has(paths[0])) listed.platforms.push(platform);
      for (const path of new Set(paths)) getOrCreate(listed.byPath, path, (): string[] => []).push(platform);
    }
  }
  return listed;
}

/** Each platform's files, its bundle first. */
function readMetadata(json: RawJson): { platform: string; files: string[] }[] {
  return Object.entries(Object(itemOf(parseRaw(json), "fileMetadata")) as object).map(([platform, entry]) => {
    const assets = [itemOf(entry, "assets") ?? []].flat();
    const files = [itemOf(entry, "bundle"), ...assets.map((asset) => itemOf(asset, "path"))];
    if (!PLATFORM_NAME.test(platform) || !files.every((file) => typeof file === "string"))
      throw new ManifestError("fileMetadata does not list a bundle and assets for each platform");
    return { platform, files };
  });
}

export async function readAssetMaps(build: Build): Promise<TableAsset[]> {
  const read = (json: RawJson): TableAsset[] =>
    Object.values(parseRaw(json) as object).flatMap((record) => assetOfRecord((name) => itemOf(record, name)) ?? []);
  const lists = await Promise.all(build.manifestsOf(ASSET_MAP.kind).map((path) => build.readJson(path, read)));
  return lists.flatMap((list) => list ?? []);
}
