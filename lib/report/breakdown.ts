// Sums across a report's files.
import { groupBy } from "../util/collections";
import type { FileKind } from "./file-kinds";
import { largestFirst, totalOf } from "./sizes";
import type { Report, Sizes, Unattributed } from "./types";

function sumBy<T extends Sizes, K>(items: T[], keyOf: (item: T) => K): (Sizes & { key: K; count: number })[] {
  return [...groupBy(items, keyOf)]
    .map(([key, group]) => ({ key, count: group.length, ...totalOf(group) }))
    .sort(largestFirst);
}

export function ownCodeOf({ files }: Report): (Sizes & { path: string })[] {
  const own = files.flatMap((file) => file.modules.filter((module) => module.package === null));
  return sumBy(own, (module) => module.path).map(({ key, bytes, gzip }) => ({ path: key, bytes, gzip }));
}

export function unattributedOf({ files }: Report): Unattributed[] {
  return sumBy(
    files.flatMap((file) => file.unattributed),
    (part) => part.reason,
  ).map(({ key, bytes, gzip }) => ({ reason: key, bytes, gzip }));
}

export function kindsOf({ files }: Report): (Sizes & { kind: FileKind; count: number })[] {
  return sumBy(files, (file) => file.kind).map(({ key, ...rest }) => ({ kind: key, ...rest }));
}

/** By module, the bytes that coverage says never ran, with their part of its gzip size. */
export function unusedOf({ files }: Report): (Sizes & { path: string })[] {
  const modules = files.flatMap((file) => file.modules);
  return modules
    .flatMap(({ path, bytes, gzip, unusedBytes }) =>
      unusedBytes ? [{ path, bytes: unusedBytes, gzip: Math.round((gzip * unusedBytes) / bytes) }] : [],
    )
    .sort(largestFirst);
}
