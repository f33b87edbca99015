import type { TableAsset } from "../../formats/module-table";
import { packageAt } from "../../report/package-path";
import { REASONS } from "../../report/reasons";
import { apportion } from "../../report/sizes";
import type { ReportFile, ReportModule } from "../../report/types";
import { getOrCreate } from "../../util/collections";
import { baseName, joinPath } from "../../util/paths";
import { assetModulesOf, scaleInPath } from "../react-native/assets";
import type { ShippedFile } from "../toolchain";

type Owner = Pick<ReportModule, "path" | "package" | "packageRoot">;

interface Origin {
  /** Equal files have one hash, and are exported once. */
  owners: Owner[];
  scale: number | undefined;
}

// For the web, an asset keeps its path and gets a hash before its scale: assets/img/jar.HASH@2x.png.
const WEB_ASSET = /^(?:.*?\/)??assets\/(.+)\.[0-9a-f]{32}(?:@[\d.]+x)?(\.\w+)$/;

/** Gives each asset's file to the module that stands for it, so that it counts for that module and its package. */
export function describeAssets(
  shipped: readonly ShippedFile[],
  rows: readonly ReportFile[],
  recorded: readonly TableAsset[],
): Map<string, Partial<ReportFile>> {
  const byHash = new Map<string, Origin>();
  const added = new Set<string>();
  const add = ({ hashes, scales }: TableAsset, owner: Owner): void =>
    hashes.forEach((hash, index) => {
      const scale = scales.length > 1 || scales[0] !== 1 ? scales[index] : undefined;
      const { owners } = getOrCreate(byHash, hash, (): Origin => ({ owners: [], scale }));
      const key = `${hash} ${owner.path}`;
      if (!added.has(key)) owners.push(owner);
      added.add(key);
    });
  for (const { asset, module } of assetModulesOf(shipped, rows)) add(asset, module);
  for (const asset of recorded) if (!asset.hashes.some((hash) => byHash.has(hash))) add(asset, ownerAt(asset.path));

  const assets = rows.filter(({ kind }) => kind === "asset");
  const byPath = originsOnWeb(assets, rows);
  return new Map(
    assets.flatMap((file) => {
      const origin = byHash.get(baseName(file.path)) ?? byPath.get(file.path);
      return origin ? [[file.path, ownedBy(file, origin)]] : [];
    }),
  );
}

function ownerAt(spelt: string): Owner {
  const path = joinPath(spelt).replace(/^(\.\.\/)+/, "");
  const place = packageAt(path);
  return { path, package: place?.name ?? null, ...(place && { packageRoot: place.root }) };
}

function originsOnWeb(assets: readonly ReportFile[], rows: readonly ReportFile[]): Map<string, Origin> {
  const modules = new Map(rows.flatMap((row) => row.modules).map((module) => [module.path, module]));
  const sourced = assets.flatMap(({ path }) => {
    const [, stem, extension] = WEB_ASSET.exec(path) ?? [];
    // Each folder above the project is written as an underscore.
    return stem ? [{ path, source: stem.replace(/^_+(?=node_modules\/)/, "") + extension }] : [];
  });
  const scaled = new Set(sourced.filter(({ path }) => scaleInPath(path)).map(({ source }) => source));
  return new Map(
    sourced.map(({ path, source }) => [
      path,
      {
        owners: [modules.get(source) ?? ownerAt(source)],
        scale: scaled.has(source) ? (scaleInPath(path) ?? 1) : undefined,
      },
    ]),
  );
}

function ownedBy({ unattributed, checksum }: ReportFile, { owners, scale }: Origin): Partial<ReportFile> {
  const content = unattributed.find(({ reason }) => reason === REASONS.asset);
  const evenly = owners.map(() => 1);
  const [bytes, gzip] = [apportion(content?.bytes ?? 0, evenly), apportion(content?.gzip ?? 0, evenly)];
  const brotli = content?.brotli === undefined ? null : apportion(content.brotli, evenly);
  const modules = owners.map(({ path, package: name, packageRoot }, index): ReportModule => ({
    path,
    package: name,
    ...(packageRoot !== undefined && { packageRoot }),
    bytes: bytes[index],
    gzip: gzip[index],
    ...(brotli && { brotli: brotli[index] }),
    mappedBytes: 0,
    ...(checksum && { hash: checksum }),
    ...(owners.length > 1 && { sharedBytes: bytes[index] }),
  }));
  return {
    asset: owners[0].path,
    ...(scale !== undefined && { scale }),
    modules,
    unattributed: unattributed.filter((part) => part !== content),
  };
}
