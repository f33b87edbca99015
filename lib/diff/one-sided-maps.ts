// A file that loses its map seems to lose all of its modules. Such a file is compared as a file.
import type { Report, ReportFile } from "../report/types";
import type { Pair } from "./changes";
import type { FileDiff } from "./types";

export type Side = "base" | "head";

/** `hasMoved` tells whether most of a file's modules are in some file of the other build. */
export function findOneSidedMaps(
  pairs: readonly Pair<ReportFile>[],
  hasMoved: (file: ReportFile) => boolean,
): Map<Pair<ReportFile>, Side> {
  const sides = new Map<Pair<ReportFile>, Side>();
  for (const [side, other] of [
    ["base", "head"],
    ["head", "base"],
  ] as const) {
    // By kind, the bytes that only the other build has, and has no map for. Any file's modules could be in those.
    const unexplained = new Map<string, number>();
    for (const { [side]: file, [other]: lone } of pairs) {
      if (!file && lone && !lone.modules.length) {
        unexplained.set(lone.kind, (unexplained.get(lone.kind) ?? 0) + lone.bytes);
      }
    }
    for (const pair of pairs) {
      const { [side]: file, [other]: counterpart } = pair;
      if (!file?.modules.length) continue;
      const isOneSided = counterpart
        ? isBetterKnown(file, counterpart)
        : !hasMoved(file) && (unexplained.get(file.kind) ?? 0) > file.bytes / 2;
      if (isOneSided) sides.set(pair, side);
    }
  }
  return sides;
}

function isBetterKnown(file: ReportFile, counterpart: ReportFile): boolean {
  if (!counterpart.modules.length) return true;
  // A bundle's own table shows modules without a map, but under other names. Stats alone have no checksums, and do name them.
  return file.map?.status === "used" && counterpart.map?.status !== "used" && counterpart.checksum !== undefined;
}

/** The files of both builds whose modules say nothing about the change. */
export function filesComparedWhole(base: Report, head: Report, rows: readonly FileDiff[]): Set<ReportFile> {
  const oneSided = rows.filter((row) => row.mapOnlyIn);
  const filesOf = (report: Report, side: Side): ReportFile[] => {
    const paths = new Set(oneSided.map((row) => row[side]));
    return report.files.filter(({ path }) => paths.has(path));
  };
  return new Set([...filesOf(base, "base"), ...filesOf(head, "head")]);
}
