import type { TableAsset } from "../../formats/module-table";
import type { ReportFile, ReportModule } from "../../report/types";
import { groupBy } from "../../util/collections";
import type { ShippedFile } from "../toolchain";

export interface AssetModule {
  asset: TableAsset;
  /** Its row in the bundle. */
  module: ReportModule;
}

const SCALE_SUFFIX = /@([\d.]+)x(?=\.\w+$)/;
const DRAWABLE_FOLDER = /(?<=^|\/)drawable-(\w*)dpi[\w-]*\//;
const ANDROID_RESOURCE = /(?:^|\/)(?:drawable-[^/]+|raw)\/([^/]+)\.\w+$/;
const DENSITIES: Partial<Record<string, number>> = { l: 0.75, m: 1, h: 1.5, xh: 2, xxh: 3, xxxh: 4 };
const DPI_OF_SCALE_1 = 160;

/** The modules of a build that stand for images and fonts. */
export function assetModulesOf(shipped: readonly ShippedFile[], rows: readonly ReportFile[]): AssetModule[] {
  const rowsByPath = new Map(rows.map((row) => [row.path, row]));
  return shipped.flatMap(({ path, table }) => {
    if (!table) return [];
    const byId = new Map(rowsByPath.get(path)?.modules.map((module) => [module.moduleId, module]));
    return table.modules.flatMap(({ id, asset }) => {
      const module = byId.get(id);
      return asset && module ? [{ asset, module }] : [];
    });
  });
}

export function scaleInPath(path: string): number | undefined {
  const density = DRAWABLE_FOLDER.exec(path)?.[1];
  if (density !== undefined) return DENSITIES[density] ?? (Number(density) / DPI_OF_SCALE_1 || undefined);
  return Number(SCALE_SUFFIX.exec(path)?.[1]) || undefined;
}

/** Android takes only lower-case letters, digits and underscores for a resource's name. */
const resourceNameOf = (path: string): string =>
  path
    .replace(/^\.\/|\.\w+$/g, "")
    .toLowerCase()
    .replaceAll("/", "_")
    .replace(/[^a-z0-9_]/g, "");

/** Where Metro copies an asset for other platforms, without its scale. */
const copyPathOf = (path: string): string => `assets/${path.replace(/^\.\//, "").replaceAll("../", "_")}`;

/** Gives the files that Metro copies beside a bundle their source and scale. */
export function describeAssets(
  shipped: readonly ShippedFile[],
  rows: readonly ReportFile[],
): Map<string, Partial<ReportFile>> {
  const modules = assetModulesOf(shipped, rows);
  const byResourceName = new Map(modules.map(({ asset, module }) => [resourceNameOf(asset.path), module.path]));
  const byCopyPath = new Map(modules.map(({ asset, module }) => [copyPathOf(asset.path), module.path]));
  const sourceOf = (path: string, plain: string): string | undefined => {
    const resource = ANDROID_RESOURCE.exec(path)?.[1];
    if (resource && byResourceName.has(resource)) return byResourceName.get(resource);
    return [...plain.matchAll(/(?<=^|\/)assets\//g)]
      .map(({ index }) => byCopyPath.get(plain.slice(index)))
      .find(Boolean);
  };

  const fields = new Map<string, Partial<ReportFile>>();
  const unnamed = rows.filter(({ kind, asset }) => kind === "asset" && asset === undefined).map(({ path }) => path);
  // "logo@2x.png" and "logo.png" are scales of one asset, whether or not a module names it.
  const withoutScale = (path: string): string => path.replace(SCALE_SUFFIX, "").replace(DRAWABLE_FOLDER, "drawable/");
  for (const [plain, paths] of groupBy(unnamed, withoutScale)) {
    const isScaled = paths.some((path) => path !== plain);
    const asset = sourceOf(paths[0], plain) ?? (isScaled ? plain : undefined);
    if (asset === undefined) continue;
    for (const path of paths) fields.set(path, { asset, ...(isScaled && { scale: scaleInPath(path) ?? 1 }) });
  }
  return fields;
}
