import type { ReportFile } from "./types";

const NATIVE_BUNDLE = /\.(js)?bundle$/;

export const isNativeBundleName = (path: string): boolean => NATIVE_BUNDLE.test(path);
export const isNativeFormat = (kind: ReportFile["kind"]): boolean => kind === "hermes" || kind === "ram-bundle";

/** The source of an asset that was exported under its hash, with its scale: `assets/logo@2x.png`. */
export function assetSourceOf({ asset, scale = 1, modules }: ReportFile): string | undefined {
  if (!asset || !modules.length) return undefined;
  return scale === 1 ? asset : asset.replace(/(\.\w+)?$/, `@${scale}x$1`);
}

/** Whether these files are a React Native app's: in one of its formats, named as its bundles are, or holding it. */
export function isReactNative(files: readonly Pick<ReportFile, "path" | "kind" | "modules">[]): boolean {
  return files.some(
    ({ path, kind, modules }) =>
      isNativeFormat(kind) || isNativeBundleName(path) || modules.some((module) => module.package === "react-native"),
  );
}
