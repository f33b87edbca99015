// How much code each file of the base has in common with each file of the head.
import type { ReportFile } from "../report/types";
import { isBundlerCode } from "../toolchains/bundler-habits";
import { getOrCreate, groupBy, sumOf } from "../util/collections";
import { Matcher, type Pair } from "./changes";
import type { WholeModule } from "./match-modules";

/** The bytes of modules that a file of the base and one of the head have in common. */
export interface Overlap {
  base: ReportFile;
  head: ReportFile;
  bytes: number;
}

type Place = WholeModule["places"][number];
/** For one file, the weighted bytes of each widespread module in it. */
type Holdings = Map<Pair<WholeModule>, number>;

/** Every entry has the bundler's runtime, so it says next to nothing. */
const RUNTIME_WEIGHT = 0.001;
/** A module that would link more pairs of files than this is widespread, as a helper that is copied into every chunk is. */
const MOST_LINKS = 256;

/** A component is in a script and a style sheet, and an image's module in the bundle and in the file of each scale. */
const formOf = ({ kind, scale }: ReportFile): string =>
  `${kind === "css" || kind === "asset" ? kind : "code"} ${scale}`;

/**
 * A widespread module counts for the files that other modules link, and itself links each file only to its likeliest
 * counterpart. `nameOf` gives a file's name without its hashes.
 */
export function findOverlaps(modules: readonly Pair<WholeModule>[], nameOf: (file: ReportFile) => string): Overlap[] {
  const rows = new Map<ReportFile, Map<ReportFile, Overlap>>();
  const link = (base: ReportFile, head: ReportFile): Overlap => {
    const row = getOrCreate(rows, base, () => new Map<ReportFile, Overlap>());
    return getOrCreate(row, head, () => ({ base, head, bytes: 0 }));
  };
  const widespread = { base: new Map<ReportFile, Holdings>(), head: new Map<ReportFile, Holdings>() };

  for (const pair of modules) {
    const { base, head } = pair;
    if (!base || !head) continue;
    const weight = isBundlerCode(head.module.path) ? RUNTIME_WEIGHT : 1;
    if (base.places.length * head.places.length <= MOST_LINKS) {
      for (const from of base.places)
        for (const to of head.places)
          if (formOf(from.file) === formOf(to.file))
            link(from.file, to.file).bytes += Math.min(from.module.bytes, to.module.bytes) * weight;
      continue;
    }
    for (const [from, to] of likeliestLinks(base.places, head.places, nameOf)) link(from, to);
    for (const side of ["base", "head"] as const)
      for (const { file, module } of pair[side]?.places ?? [])
        getOrCreate(widespread[side], file, (): Holdings => new Map()).set(pair, module.bytes * weight);
  }

  const overlaps = [...rows.values()].flatMap((row) => [...row.values()]);
  for (const overlap of overlaps)
    overlap.bytes += bytesInBoth(widespread.base.get(overlap.base), widespread.head.get(overlap.head));
  return overlaps;
}

/** By name, and else by rank in size. What is left over on one side is linked to the largest file of the other. */
function likeliestLinks(
  before: readonly Place[],
  after: readonly Place[],
  nameOf: (file: ReportFile) => string,
): [ReportFile, ReportFile][] {
  const [earlier, later] = [before, after].map((places) =>
    groupBy(
      places.map(({ file }) => file).sort((a, b) => b.bytes - a.bytes),
      formOf,
    ),
  );
  return [...earlier].flatMap(([form, bases]) => {
    const heads = later.get(form);
    if (!heads) return [];
    const pairs = new Matcher(bases, heads).byKey(nameOf).byKey(formOf).all();
    return pairs.map(({ base, head }): [ReportFile, ReportFile] => [base ?? bases[0], head ?? heads[0]]);
  });
}

function bytesInBoth(a: Holdings | undefined, b: Holdings | undefined): number {
  if (!a || !b) return 0;
  const [fewer, more] = a.size <= b.size ? [a, b] : [b, a];
  return sumOf(fewer, ([module, bytes]) => Math.min(bytes, more.get(module) ?? 0));
}
