import { withoutHashes, withoutPossibleHashes } from "../report/hashed-names";
import { assetSourceOf } from "../report/react-native";
import type { Report, ReportFile } from "../report/types";
import { isBundlerCode } from "../toolchains/locate-source";
import { getOrCreate, groupBy, maxBy, sumOf } from "../util/collections";
import { baseName } from "../util/paths";
import { changesOf, largestChangeFirst, Matcher, type Pair, statusOf } from "./changes";
import type { WholeModule } from "./match-modules";
import { findOneSidedMaps } from "./one-sided-maps";
import type { FileDiff } from "./types";

/** The bytes of modules that a file of the base and one of the head have in common. */
interface Overlap {
  base: ReportFile;
  head: ReportFile;
  bytes: number;
}

/** `12.js` or `2.#.css`: the bundler may give the number to other code in the next build. */
const NUMBERED = /^\d+[.-]/;
/** `#.js` or `chunk-#.js`. */
const NAMELESS = /^(chunk[.-])?(#[.-])+(chunk\.)?\w+$/;
/** Every entry has the bundler's runtime, so it says next to nothing. */
const RUNTIME_WEIGHT = 0.001;
const SAME_NAME_WEIGHT = 1.5;
/** How alike in size two files must be to pair with no name to go by. */
const ALIKE_IN_SIZE = 0.75;
const MOST_COMPARISONS = 10_000;

export const isSameContent = (a: ReportFile, b: ReportFile): boolean =>
  a.bytes === b.bytes && a.checksum === b.checksum;

/** Files are known by the modules in them. Names decide only for files that have none, and between equals. */
export function diffFiles(base: Report, head: Report, modules: readonly Pair<WholeModule>[]): FileDiff[] {
  const overlaps = findOverlaps(modules);
  const pairs = pairFiles(base, head, overlaps);
  const byBase = groupBy(overlaps, (overlap) => overlap.base);
  const byHead = groupBy(overlaps, (overlap) => overlap.head);
  const mainOverlapOf = (file: ReportFile): Overlap | undefined => {
    const best = maxBy(byBase.get(file) ?? byHead.get(file) ?? [], (overlap) => overlap.bytes);
    return best && best.bytes > sumOf(file.modules, (module) => module.bytes) / 2 ? best : undefined;
  };
  const oneSided = findOneSidedMaps(pairs, (file) => mainOverlapOf(file) !== undefined);

  return pairs
    .map((pair): FileDiff => {
      const { base: from, head: to } = pair;
      const splitFrom = !from && to ? mainOverlapOf(to)?.base.path : undefined;
      const mergedInto = from && !to ? mainOverlapOf(from)?.head.path : undefined;
      const mapOnlyIn = oneSided.get(pair);
      const file = to ?? from;
      const asset = file && assetSourceOf(file);
      return {
        status: statusOf(from, to, !(from && to && isSameContent(from, to))),
        base: from?.path ?? null,
        head: to?.path ?? null,
        ...(file?.label && { label: file.label }),
        ...changesOf(from, to),
        ...(asset && { asset }),
        ...(splitFrom && { splitFrom }),
        ...(mergedInto && { mergedInto }),
        ...(mapOnlyIn && { mapOnlyIn }),
      };
    })
    .sort(largestChangeFirst);
}

function findOverlaps(modules: readonly Pair<WholeModule>[]): Overlap[] {
  const overlaps = new Map<ReportFile, Map<ReportFile, Overlap>>();
  for (const pair of modules) {
    const weight = pair.head && isBundlerCode(pair.head.module.path) ? RUNTIME_WEIGHT : 1;
    for (const from of pair.base?.places ?? []) {
      for (const to of pair.head?.places ?? []) {
        if ((from.file.kind === "css") !== (to.file.kind === "css")) continue;
        // An image's module is in the bundle, and in the file of each scale.
        if ((from.file.kind === "asset") !== (to.file.kind === "asset") || from.file.scale !== to.file.scale) continue;
        const row = getOrCreate(overlaps, from.file, () => new Map<ReportFile, Overlap>());
        const overlap = getOrCreate(row, to.file, () => ({ base: from.file, head: to.file, bytes: 0 }));
        overlap.bytes += Math.min(from.module.bytes, to.module.bytes) * weight;
      }
    }
  }
  return [...overlaps.values()].flatMap((row) => [...row.values()]);
}

function pairFiles(base: Report, head: Report, overlaps: readonly Overlap[]): Pair<ReportFile>[] {
  const names = new Map([...base.files, ...head.files].map((file) => [file, withoutHashes(file.path)]));
  const scored = overlaps.map((overlap) => {
    const share = overlap.bytes / Math.max(overlap.base.bytes, overlap.head.bytes);
    return {
      ...overlap,
      score: names.get(overlap.base) === names.get(overlap.head) ? share * SAME_NAME_WEIGHT : share,
    };
  });
  const matcher = new Matcher(base.files, head.files)
    .byKey((file) => file.checksum && `${file.path}\n${file.bytes}\n${file.checksum}`)
    .byScore(scored)
    .byKey((file) => !NUMBERED.test(baseName(file.path)) && file.path)
    .byKey((file) => file.checksum && `${file.bytes}\n${file.checksum}`);
  return matcher.byScore(namesakesIn(matcher)).all();
}

/** The files that are left, where their names differ in no more than a hash. The nearest in size score highest. */
function namesakesIn(matcher: Matcher<ReportFile>): { base: ReportFile; head: ReportFile; score: number }[] {
  const [bases, heads] = [matcher.base, matcher.head].map((side) =>
    groupBy(side, (file) => withoutPossibleHashes(file.path)),
  );
  return [...heads].flatMap(([name, later]) => {
    const earlier = bases.get(name) ?? [];
    const areTheOnlyTwo = earlier.length === 1 && later.length === 1;
    return candidatesAmong(earlier, later)
      .filter(([from, to]) => isSuccessor(from, to, baseName(name), areTheOnlyTwo))
      .map(([from, to]) => ({ base: from, head: to, score: likenessInSize(from, to) + Number(from.path === to.path) }));
  });
}

/** Each with each, or by rank in size where that would be too many. */
function candidatesAmong(earlier: ReportFile[], later: ReportFile[]): [ReportFile, ReportFile][] {
  if (earlier.length * later.length <= MOST_COMPARISONS) {
    return earlier.flatMap((from) => later.map((to): [ReportFile, ReportFile] => [from, to]));
  }
  const [from, to] = [earlier, later].map((files) => files.toSorted((a, b) => b.bytes - a.bytes));
  return from.slice(0, to.length).map((file, rank) => [file, to[rank]]);
}

function isSuccessor(from: ReportFile, to: ReportFile, name: string, areTheOnlyTwo: boolean): boolean {
  // Two files that list their modules would have paired by now, had they any in common.
  const areModulesKnown = from.modules.length > 0 && to.modules.length > 0;
  if (NUMBERED.test(name) && areModulesKnown) return false;
  if (from.path === to.path) return true;

  if (!NAMELESS.test(name)) return [from, to].some(({ path }) => withoutHashes(path) !== path);
  if (areModulesKnown || from.kind === "asset") return false;
  return areTheOnlyTwo && likenessInSize(from, to) >= ALIKE_IN_SIZE;
}

const likenessInSize = (a: ReportFile, b: ReportFile): number =>
  Math.min(a.bytes, b.bytes) / Math.max(a.bytes, b.bytes, 1);
