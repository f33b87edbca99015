import type { Report, ReportFile } from "../report/types";
import { isBundlerCode } from "../toolchains/locate-source";
import { getOrCreate, maxBy, sumOf } from "../util/collections";
import { changesOf, largestChangeFirst, Matcher, type Pair, statusOf } from "./changes";
import type { WholeModule } from "./match-modules";
import type { FileDiff } from "./types";

// A run of hex digits, or eight or more characters that are not all lower-case letters.
const HASH = /(?<=^|[./_~-])([0-9a-f]{8,}|(?![a-z_-]+[./])[\w-]{8}|(?![a-z]+[./])[A-Za-z0-9]{9,})(?=[./])/g;

export const withoutHashes = (path: string): string => path.replace(HASH, "#");
export const isSameContent = (a: ReportFile, b: ReportFile): boolean =>
  a.bytes === b.bytes && a.checksum === b.checksum;

/** Files are known by the modules in them. Names decide only for files that have none, and between equals. */
export function diffFiles(base: Report, head: Report, modules: readonly Pair<WholeModule>[]): FileDiff[] {
  const shared = new Map<ReportFile, Map<ReportFile, number>>();
  for (const pair of modules) {
    for (const from of pair.base?.places ?? []) {
      for (const to of pair.head?.places ?? []) {
        if ((from.file.kind === "css") !== (to.file.kind === "css")) continue;
        const row = getOrCreate(shared, from.file, () => new Map<ReportFile, number>());
        // Every entry has the bundler's runtime, so it says next to nothing.
        row.set(
          to.file,
          (row.get(to.file) ?? 0) +
            Math.min(from.module.bytes, to.module.bytes) * (isBundlerCode(to.module.path) ? 0.001 : 1),
        );
      }
    }
  }
  const overlaps = [...shared].flatMap(([from, row]) =>
    [...row].map(([to, bytes]) => ({
      base: from,
      head: to,
      bytes,
      score: (bytes / Math.max(from.bytes, to.bytes)) * (withoutHashes(from.path) === withoutHashes(to.path) ? 1.5 : 1),
    })),
  );
  const pairs = new Matcher(base.files, head.files)
    .byKey((file) => file.checksum && `${file.path}\n${file.bytes}\n${file.checksum}`)
    .byScore(overlaps)
    .byKey((file) => !/(^|\/)\d+\.[^/]*$/.test(file.path) && file.path)
    .byKey((file) => file.checksum && `${file.bytes}\n${file.checksum}`)
    .byKey((file) => !file.modules.length && file.path)
    .byKey(
      (file) =>
        /[a-z]{2}.*\./i.test(withoutHashes(file.path).replace(/^.*\/|\.chunk/g, "")) &&
        !/(^|\/)(chunk|\d+)[.-]/.test(file.path) &&
        withoutHashes(file.path),
    )
    .all();

  /** The other build's file that has more than half of this one's code. */
  const holderOf = (file: ReportFile, side: "base" | "head"): ReportFile | undefined => {
    const best = maxBy(
      overlaps.filter((overlap) => overlap[side] === file),
      (overlap) => overlap.bytes,
    );
    return best && best.bytes > sumOf(file.modules, (module) => module.bytes) / 2
      ? best[side === "base" ? "head" : "base"]
      : undefined;
  };
  return pairs
    .map(({ base: from, head: to }): FileDiff => {
      const splitFrom = !from && to ? holderOf(to, "head")?.path : undefined;
      const mergedInto = from && !to ? holderOf(from, "base")?.path : undefined;
      return {
        status: statusOf(from, to, !(from && to && isSameContent(from, to))),
        base: from?.path ?? null,
        head: to?.path ?? null,
        ...changesOf(from, to),
        ...(splitFrom && { splitFrom }),
        ...(mergedInto && { mergedInto }),
      };
    })
    .sort(largestChangeFirst);
}
