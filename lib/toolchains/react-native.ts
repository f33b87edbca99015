// What holds for a React Native app whichever bundler built it.
import { isNativeFormat } from "../report/react-native";
import type { ReportFile } from "../report/types";
import type { BuildFacts } from "./build-facts";
import { isRepackChunk } from "./repack/repack";
import type { ShippedFile, Toolchain } from "./toolchain";

const MAIN_BUNDLE = /(^|\/)(index(\.\w+)?\.bundle|main\.jsbundle)$/;

export const reactNative: Toolchain = {
  manifests: [
    {
      kind: "expo-metadata",
      label: "stats or manifest",
      // `expo export` lists its files for the update server. A site's own `metadata.json` ships.
      recognises: ({ name, has }) => name === "metadata.json" && has("bundler", "fileMetadata"),
    },
  ],
  survey: () => ({ describe: describeScales, inferFacts: inferStart }),
};

/** "logo@2x.png" and "drawable-xhdpi/logo.png" are scales of one asset. Null for a file that is no scale. */
function scaledAssetOf(path: string): string | null {
  const plain = path.replace(/@[\d.]+x(?=\.\w+$)/, "").replace(/(^|\/)drawable-\w*dpi[\w-]*\//, "$1drawable/");
  return plain === path ? null : plain;
}

function describeScales(files: readonly ShippedFile[]): Map<string, Partial<ReportFile>> {
  const assets = files.filter(({ kind }) => kind === "asset").map(({ path }) => path);
  const scaled = new Set(assets.map(scaledAssetOf));
  const fields = new Map<string, Partial<ReportFile>>();
  for (const path of assets) {
    const asset = scaledAssetOf(path) ?? path;
    if (scaled.has(asset)) fields.set(path, { asset });
  }
  return fields;
}

function isStart({ path, kind, table }: ShippedFile): boolean {
  if (table) return table.hasRuntime;
  return (isNativeFormat(kind) || MAIN_BUNDLE.test(path)) && !isRepackChunk(path);
}

/** An app starts from the bundle that has the runtime. Every other piece of its code is loaded by that one. */
function inferStart(files: readonly ShippedFile[]): BuildFacts[] {
  const lazy = files
    .filter((file) => !isStart(file) && (file.table || isRepackChunk(file.path)))
    .map(({ path }) => path);
  const entries = files
    .filter(isStart)
    .map(({ path }) => ({ name: path, kind: "entry" as const, initial: [path], lazy }));
  return entries.length ? [{ from: "", entries, lazy }] : [];
}
