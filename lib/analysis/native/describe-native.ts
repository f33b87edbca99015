import { ramModuleIdOf } from "../../binaries/ram-bundle";
import type { Delivery, ReportFile } from "../../report/types";
import { linkGroupsOf, takenBy } from "../../toolchains/metro/linking";
import { unique } from "../../util/collections";
import { PathIndex } from "../../util/path-index";
import { baseName } from "../../util/paths";
import type { SourcedFacts } from "../manifest-facts";
import type { MeasuredFile } from "../measure";

const isRepackChunk = (path: string): boolean => /\.(chunk|container(\.js)?)\.bundle$/.test(path);

/** "logo@2x.png" and "drawable-xhdpi/logo.png" are scales of one asset. Null for a file that is no scale. */
function scaledAssetOf(path: string): string | null {
  const plain = path.replace(/@[\d.]+x(?=\.\w+$)/, "").replace(/(^|\/)drawable-\w*dpi[\w-]*\//, "$1drawable/");
  return plain === path ? null : plain;
}

/** By path, the fields that React Native's formats add to a report's files. */
export function describeNative(
  measured: readonly MeasuredFile[],
  deliveries: ReadonlyMap<string, Delivery>,
  facts: readonly SourcedFacts[],
): Map<string, Partial<ReportFile>> {
  const index = new PathIndex(measured.map(({ path }) => path));
  const chunks = new Map(
    facts.flatMap(({ chunks: declared = [], from }) =>
      declared.map((chunk) => [index.resolve(chunk.file, from), chunk] as const),
    ),
  );
  const scaled = new Set(measured.flatMap(({ path, kind }) => (kind === "asset" ? (scaledAssetOf(path) ?? []) : [])));
  const taken = new Map(
    linkGroupsOf(measured).flatMap((group) =>
      group.files
        .filter(({ path }) => ramModuleIdOf(path) === null)
        .map((file) => [file.path, takenBy(file, group)] as const),
    ),
  );

  return new Map(
    measured.map(({ path, kind, native }) => {
      const chunk = chunks.get(path);
      const takes = [...(taken.get(path) ?? [])]
        .filter(([file]) => ramModuleIdOf(file) === null)
        .map(([file, ids]) => ({ file, modules: ids.size }));
      const fields: Partial<ReportFile> = {
        delivery: deliveries.get(path),
        signature: native?.signature?.state,
        scriptId: isRepackChunk(path)
          ? (chunk?.id ?? native?.chunkId ?? baseName(path).replace(/\.(chunk|container).*$/, ""))
          : undefined,
        parents: isRepackChunk(path) && chunk ? unique(chunk.parents) : undefined,
        hermes: native?.hermes,
        ram: native?.ram,
        takes: takes.length ? takes : undefined,
        asset: kind === "asset" ? (scaledAssetOf(path) ?? (scaled.has(path) ? path : undefined)) : undefined,
      };
      return [path, Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined))];
    }),
  );
}

/** An app starts from the bundle that has the runtime. Every other piece of its code is loaded by that one. */
export function nativeLoadingOf(measured: readonly MeasuredFile[]): SourcedFacts[] {
  const isStart = ({ path, kind, native }: MeasuredFile): boolean =>
    native?.metro
      ? native.metro.hasRuntime
      : (kind === "hermes" || kind === "ram-bundle" || /(^|\/)(index(\.\w+)?\.bundle|main\.jsbundle)$/.test(path)) &&
        !isRepackChunk(path);
  const lazy = measured
    .filter((file) => !isStart(file) && (file.native?.metro || isRepackChunk(file.path)))
    .map(({ path }) => path);
  const entries = measured
    .filter(isStart)
    .map(({ path }) => ({ name: path, kind: "entry" as const, initial: [path], lazy }));
  return entries.length ? [{ from: "", entries, lazy, outputs: [] }] : [];
}
