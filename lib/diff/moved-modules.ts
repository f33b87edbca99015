// Which of the project's removed modules are among its added ones, moved and perhaps edited.
import { similarity } from "../report/similarity";
import type { ReportModule } from "../report/types";
import { getOrCreate } from "../util/collections";
import { endingsOf } from "../util/folders";
import { baseName } from "../util/paths";
import type { Candidate } from "./changes";

interface Movable {
  module: Pick<ReportModule, "path" | "sketch">;
  bytes: number;
}

/** The removed and the added modules that have something in common. */
interface Group<T> {
  removed: T[];
  added: T[];
}

/** The share of their lines that two modules must have in common. */
const ALIKE_WITH_ITS_NAME = 0.4;
const ALIKE_WITH_ANY_NAME = 0.7;
/** Without text: by how much of its size a module may differ, and a score below any that text can give. */
const SIZE_TOLERANCE = 0.05;
const SCORE_WITHOUT_TEXT = 0.1;
/** For each folder in which two paths end alike. It only decides between equals. */
const SCORE_PER_FOLDER = 0.0001;

/** Up to this, each module is compared with each. */
const MOST_COMPARISONS = 100_000;
/** Beyond that, only within groups. A larger group has in common what all have, such as the name `index.js`. */
const MOST_IN_GROUP = 256;
/** Two of a sketch's sixteen values. Modules with 70% of their lines in common share such a band 99 times in 100. */
const BAND_LENGTH = 4;
const BAND_STARTS = Array.from({ length: 8 }, (_, band) => band * BAND_LENGTH);

export function findMoves<T extends Movable>(removed: readonly T[], added: readonly T[]): Candidate<T>[] {
  return [...movesByText(removed, added), ...movesByName(removed, added)];
}

function movesByText<T extends Movable>(allRemoved: readonly T[], allAdded: readonly T[]): Candidate<T>[] {
  const [removed, added] = [allRemoved, allAdded].map((side) => side.filter(({ module }) => module.sketch));
  const isFew = removed.length * added.length <= MOST_COMPARISONS;
  const rivals = isFew ? null : rivalsInGroups(removed, added);
  const moves: Candidate<T>[] = [];
  for (const base of removed) {
    for (const head of rivals ? (rivals.get(base) ?? []) : added) {
      const score = likenessInText(base, head);
      if (score) moves.push({ base, head, score: score + likenessInPath(base, head) });
    }
  }
  return moves;
}

/** For each removed module, the added ones that share an ending of its path or a band of its sketch, as few others do. */
function rivalsInGroups<T extends Movable>(removed: readonly T[], added: readonly T[]): Map<T, Set<T>> {
  const rivals = new Map<T, Set<T>>();
  // One kind of group at a time, as each takes several times the memory of the modules' rows.
  for (const keysOf of [pathEndingsOf, ...BAND_STARTS.map(bandAt)]) {
    for (const group of groupsBy<T>(keysOf, removed, added).values()) {
      if (group.removed.length * group.added.length > MOST_IN_GROUP) continue;
      for (const base of group.removed)
        for (const head of group.added) getOrCreate(rivals, base, () => new Set<T>()).add(head);
    }
  }
  return rivals;
}

function likenessInText({ module: from }: Movable, { module: to }: Movable): number {
  const shared = similarity(from.sketch ?? "", to.sketch ?? "");
  if (shared < ALIKE_WITH_ITS_NAME) return 0;
  if (baseName(from.path) === baseName(to.path)) return 1 + shared;
  return shared >= ALIKE_WITH_ANY_NAME ? shared : 0;
}

/** Without text, a name of its own and nearly the same size are all there is to go by. `cart/index.js` is such a name. */
function movesByName<T extends Movable>(allRemoved: readonly T[], allAdded: readonly T[]): Candidate<T>[] {
  return [...groupsBy(pathEndingsOf, allRemoved, allAdded).values()].flatMap(({ removed, added }) => {
    if (added.length !== 1) return [];
    const [head] = added;
    return removed
      .filter((base) => !base.module.sketch || !head.module.sketch)
      .filter((base) => Math.abs(base.bytes - head.bytes) <= base.bytes * SIZE_TOLERANCE)
      .map((base) => ({ base, head, score: SCORE_WITHOUT_TEXT + likenessInPath(base, head) }));
  });
}

function likenessInPath({ module: from }: Movable, { module: to }: Movable): number {
  let folders = 0;
  for (let back = 1; back <= from.path.length && from.path.at(-back) === to.path.at(-back); back++)
    if (from.path.at(-back) === "/") folders++;
  return folders * SCORE_PER_FOLDER;
}

function groupsBy<T>(keysOf: (item: T) => string[], removed: readonly T[], added: readonly T[]): Map<string, Group<T>> {
  const groups = new Map<string, Group<T>>();
  for (const item of removed)
    for (const key of keysOf(item)) getOrCreate(groups, key, () => ({ removed: [], added: [] })).removed.push(item);
  for (const item of added) for (const key of keysOf(item)) groups.get(key)?.added.push(item);
  return groups;
}

const pathEndingsOf = ({ module }: Movable): string[] => endingsOf(module.path);

function bandAt(start: number): (each: Movable) => string[] {
  return ({ module: { sketch = "" } }) => [sketch.slice(start, start + BAND_LENGTH)];
}
