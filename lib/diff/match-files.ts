import { BuildNames, withoutHashes, withoutPossibleHashes } from "../report/hashed-names";
import { assetSourceOf } from "../report/react-native";
import type { Report, ReportFile } from "../report/types";
import { groupBy, maxBy, sumOf } from "../util/collections";
import { baseName } from "../util/paths";
import { type Candidate, changesOf, largestChangeFirst, Matcher, type Pair, statusOf } from "./changes";
import type { WholeModule } from "./match-modules";
import { findOneSidedMaps } from "./one-sided-maps";
import { findOverlaps, type Overlap } from "./overlaps";
import type { FileDiff } from "./types";

type NameOf = (file: ReportFile) => string;

/** `12.js` or `2.#.css`: the bundler may give the number to other code in the next build. */
const NAMED_BY_NUMBER = /^\d+[.-]/;
/** `#.js`, `chunk-#.js` or `#.#.chunk.js`, once hashes are marked: all chunks of the build may be called that. */
const NAMED_BY_HASH_ALONE = /^(chunk[.-])?(#[.-])+(chunk\.)?\w+$/;
/** `534.d674be24.js.LICENSE.txt` */
const NAMED_AFTER_CHUNK = /^(.+\.(?:[cm]?js|css|bundle))(\.[\w.]{1,20})$/;
const SAME_NAME_WEIGHT = 1.5;
/** The same number only decides between equals. */
const SAME_NUMBER_WEIGHT = 1.001;
/** How alike in size two files must be to pair with no name to go by. */
const ALIKE_IN_SIZE = 0.75;
/** Among the files that have one name but for their hashes. */
const MOST_COMPARISONS = 10_000;

export const isSameContent = (a: ReportFile, b: ReportFile): boolean =>
  a.bytes === b.bytes && a.checksum === b.checksum;

/** Files are known by the modules in them. Names decide only for files that have none, and between equals. */
export function diffFiles(base: Report, head: Report, modules: readonly Pair<WholeModule>[]): FileDiff[] {
  const names = new Map([...markedNamesOf(base), ...markedNamesOf(head)]);
  const nameOf: NameOf = (file) => names.get(file) ?? withoutHashes(file.path);
  const overlaps = findOverlaps(modules, nameOf);
  const pairs = pairFiles(base, head, overlaps, nameOf);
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

function markedNamesOf({ files }: Report): [ReportFile, string][] {
  const names = new BuildNames(files.map(({ path }) => path));
  return files.map((file) => [file, names.withoutHashes(file.path)]);
}

function pairFiles(base: Report, head: Report, overlaps: readonly Overlap[], nameOf: NameOf): Pair<ReportFile>[] {
  const scored = overlaps.map((overlap) => {
    const share = overlap.bytes / Math.max(overlap.base.bytes, overlap.head.bytes);
    const name = nameOf(overlap.base);
    if (name !== nameOf(overlap.head)) return { ...overlap, score: share };
    return {
      ...overlap,
      score: share * (NAMED_BY_NUMBER.test(baseName(name)) ? SAME_NUMBER_WEIGHT : SAME_NAME_WEIGHT),
    };
  });
  const matcher = new Matcher(base.files, head.files)
    .byKey(pathAndContentOf)
    .byScore(scored)
    .byKey(lastingPathOf)
    .byKey(contentOf);
  return matcher.byScore(companionsIn(matcher)).byScore(namesakesIn(matcher, nameOf)).all();
}

/** A file that is named after a chunk goes where that chunk went. */
function companionsIn({ base, head, pairs }: Matcher<ReportFile>): Candidate<ReportFile>[] {
  const successors = new Map(pairs.map((pair) => [pair.base?.path, pair.head?.path]));
  const later = new Map([...head].map((file) => [file.path, file]));
  return [...base].flatMap((file) => {
    const [, chunk, suffix] = NAMED_AFTER_CHUNK.exec(file.path) ?? [];
    const successor = chunk && successors.get(chunk);
    const companion = successor && later.get(successor + suffix);
    return companion ? [{ base: file, head: companion, score: 1 }] : [];
  });
}

/** Files that only stats or maps tell of have no checksum. */
const contentOf = ({ bytes, checksum }: ReportFile): string | undefined => checksum && `${bytes}\n${checksum}`;
const pathAndContentOf = (file: ReportFile): string | undefined => file.checksum && `${file.path}\n${contentOf(file)}`;
const lastingPathOf = ({ path }: ReportFile): string | undefined =>
  NAMED_BY_NUMBER.test(baseName(path)) ? undefined : path;

/** The files that are left, where their names differ in no more than a hash. The nearest in size score highest. */
function namesakesIn(matcher: Matcher<ReportFile>, nameOf: NameOf): Candidate<ReportFile>[] {
  const [bases, heads] = [matcher.base, matcher.head].map((side) =>
    groupBy(side, (file) => (nameOf(file) === file.path ? withoutPossibleHashes(file.path) : nameOf(file))),
  );
  return [...heads].flatMap(([name, later]) => {
    const earlier = bases.get(name) ?? [];
    const areTheOnlyTwo = earlier.length === 1 && later.length === 1;
    const isSuccessor = successorTest(baseName(name), areTheOnlyTwo, nameOf);
    return candidatesAmong(earlier, later)
      .filter(([from, to]) => isSuccessor(from, to))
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

/** Whether one file took the place of another, where both are called `name` once possible hashes are marked. */
function successorTest(
  name: string,
  areTheOnlyTwo: boolean,
  nameOf: NameOf,
): (from: ReportFile, to: ReportFile) => boolean {
  const isNumbered = NAMED_BY_NUMBER.test(name);
  const isNameless = NAMED_BY_HASH_ALONE.test(name);
  const hasClearHash = (file: ReportFile): boolean => nameOf(file) !== file.path;
  return (from, to) => {
    // Two files that list their modules would have paired by now, had they any in common.
    const areModulesKnown = from.modules.length > 0 && to.modules.length > 0;
    if (isNumbered && areModulesKnown) return false;
    if (from.path === to.path) return true;

    // `user-Settings.js` and `user-Profiles.js` only look as if they differed in a hash.
    if (!isNameless) return hasClearHash(from) || hasClearHash(to);
    if (areModulesKnown || from.kind === "asset") return false;
    return areTheOnlyTwo && likenessInSize(from, to) >= ALIKE_IN_SIZE;
  };
}

const likenessInSize = (a: ReportFile, b: ReportFile): number =>
  Math.min(a.bytes, b.bytes) / Math.max(a.bytes, b.bytes, 1);
