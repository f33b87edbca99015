import type { ReportFile } from "./types";

const NATIVE_BUNDLE = /\.(js)?bundle$/;

export const isNativeBundleName = (path: string): boolean => NATIVE_BUNDLE.test(path);
export const isNativeFormat = (kind: ReportFile["kind"]): boolean => kind === "hermes" || kind === "ram-bundle";

/** Whether these files are a React Native app's: in one of its formats, named as its bundles are, or holding it. */
export function isReactNative(files: readonly Pick<ReportFile, "path" | "kind" | "modules">[]): boolean {
  return files.some(
    ({ path, kind, modules }) =>
      isNativeFormat(kind) || isNativeBundleName(path) || modules.some((module) => module.package === "react-native"),
  );
}
