import { type Owner, ownerOf } from "../report/owners";
import { groupBy, sumOf } from "../util/collections";
import { changeOf, largestChangeFirst, statusOf } from "./changes";
import type { Change, GroupDiff, ModuleDiff } from "./types";

const sumOfChanges = (changes: Change[]): Change =>
  changeOf(
    sumOf(changes, ({ base }) => base),
    sumOf(changes, ({ head }) => head),
  );

/** Sums of the modules' rows, so that a workspace whose name is inferred in another way is still one row. */
export function diffGroups(modules: readonly ModuleDiff[], kind: Owner["kind"]): GroupDiff[] {
  const ofKind = modules.filter((module) => ownerOf(module).kind === kind);
  return [...groupBy(ofKind, (module) => ownerOf(module).name)]
    .map(([name, rows]): GroupDiff => {
      const bytes = sumOfChanges(rows.map((row) => row.bytes));
      const isChanged = rows.some(({ status }) => status !== "unchanged");
      return {
        name,
        status: statusOf(bytes.base, bytes.head, isChanged),
        bytes,
        gzip: sumOfChanges(rows.map((row) => row.gzip)),
        ...(rows[0].brotli && { brotli: sumOfChanges(rows.flatMap((row) => row.brotli ?? [])) }),
        ...(rows.some((row) => row.isMapOneSided) && { isMapOneSided: true }),
      };
    })
    .sort(largestChangeFirst);
}
