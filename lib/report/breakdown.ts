// Sums across a report's files.
import { groupBy } from "../util/collections";
import type { FileKind } from "./file-kinds";
import { BUNDLER_RUNTIME, ownerOf } from "./owners";
import { largestFirst, sizesOf, totalOf } from "./sizes";
import type { Report, ReportPackage, ReportWorkspace, Sizes, Unattributed } from "./types";

function sumBy<T extends Sizes, K>(items: T[], keyOf: (item: T) => K): (Sizes & { key: K; count: number })[] {
  return [...groupBy(items, keyOf)]
    .map(([key, group]) => ({ key, count: group.length, ...totalOf(group) }))
    .sort(largestFirst);
}

export function ownCodeOf({ files }: Report): (Sizes & { path: string })[] {
  const own = files.flatMap((file) => file.modules.filter((module) => ownerOf(module).kind === "own"));
  return sumBy(own, (module) => module.path).map((sum) => ({ path: sum.key, ...sizesOf(sum) }));
}

/** A package, a workspace or the bundler's runtime, so that they can share a table. */
export type CodeGroup =
  | (ReportPackage & { kind: "package" })
  | (ReportWorkspace & { kind: "workspace" })
  | (Sizes & { kind: "runtime"; name: string; files: string[] });

export function codeGroupsOf(report: Report): CodeGroup[] {
  const runtime = runtimeOf(report);
  return [
    ...report.packages.map((found) => ({ ...found, kind: "package" as const })),
    ...(report.workspaces ?? []).map((found) => ({ ...found, kind: "workspace" as const })),
    ...(runtime ? [runtime] : []),
  ].sort(largestFirst);
}

export function runtimeOf({ files }: Report): CodeGroup | null {
  const holders = files.filter((file) => file.modules.some((module) => module.isRuntime));
  if (!holders.length) return null;
  const modules = holders.flatMap((file) => file.modules.filter((module) => module.isRuntime));
  return { kind: "runtime", name: BUNDLER_RUNTIME, ...totalOf(modules), files: holders.map(({ path }) => path) };
}

/** Where a workspace is, and how sure its name is. */
export function describeWorkspace({ root, nameFrom }: ReportWorkspace): string {
  if (nameFrom === "package.json") return `in ${root}`;
  return nameFrom === "imports" ? `in ${root}, name inferred from imports` : "inferred from its folder, name unknown";
}

export function unattributedOf({ files }: Report): Unattributed[] {
  return sumBy(
    files.flatMap((file) => file.unattributed),
    (part) => part.reason,
  ).map((sum) => ({ reason: sum.key, ...sizesOf(sum) }));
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
