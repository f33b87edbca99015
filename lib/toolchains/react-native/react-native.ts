// What holds for a React Native app whichever bundler built it.
import { isNativeFormat } from "../../report/react-native";
import type { BuildFacts, DeclaredEntry } from "../build-facts";
import { leafOf } from "../chunk-nodes";
import { isRepackChunk } from "../repack/repack";
import type { ShippedFile, Toolchain } from "../toolchain";
import { describeAssets } from "./assets";
import { findBundles } from "./bundles";
import { placeByPlatform } from "./platforms";

const MAIN_BUNDLE = /(^|\/)(index(\.\w+)?\.bundle|main\.jsbundle)$/;

export const reactNative: Toolchain = {
  async survey(build) {
    const bundles = await findBundles(build);
    return {
      ...(bundles.length > 0 && placeByPlatform(build, bundles)),
      describe: (files, _facts, rows) => describeAssets(files, rows),
      inferFacts: inferStart,
    };
  },
};

function isStart({ path, kind, table }: ShippedFile): boolean {
  if (table) return table.hasRuntime;
  return (isNativeFormat(kind) || MAIN_BUNDLE.test(path)) && !isRepackChunk(path);
}

/** An app starts from the bundle that has the runtime. Every other piece of its code is loaded by that one. */
function inferStart(files: readonly ShippedFile[]): BuildFacts[] {
  const lazy = files
    .filter((file) => !isStart(file) && (file.table || isRepackChunk(file.path)))
    .map(({ path }) => path);
  const lazyFrom = [leafOf(lazy)];
  const entries = files
    .filter(isStart)
    .map(({ path }): DeclaredEntry => ({ name: path, kind: "entry", initial: [path], lazy: [], lazyFrom }));
  return entries.length ? [{ from: "", entries, lazy }] : [];
}
