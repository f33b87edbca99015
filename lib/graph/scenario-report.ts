import { sizesOf, totalOf } from "../report/sizes";
import type { Report, ReportFile, ReportModule, Sizes } from "../report/types";
import { groupBy } from "../util/collections";
import type { ModuleOutcome, WhatIf } from "./what-if";

const DEFERRED_FILE = "(loaded on demand)";

/** A report with the files that a scenario would give, for drawing. All that is deferred is one more file. */
export function reportUnder(report: Report, { modules: outcomes }: WhatIf): Report {
  const byFile = groupBy(outcomes, ({ file }) => file);
  const deferred: ReportModule[] = [];
  const files = report.files.flatMap((file): ReportFile[] => {
    const byPath = groupBy(byFile.get(file.path) ?? [], ({ path }) => path);
    if (!byPath.size) return [file];
    const modules = file.modules.flatMap((module) => {
      const fates = byPath.get(module.path) ?? [];
      const moved = fates.find(({ fate }) => fate === "deferred");
      if (moved) deferred.push({ ...module, ...sizesOf(moved) });
      return whatStays(module, fates);
    });
    return modules.length ? [{ ...file, modules, ...totalOf([...modules, ...file.unattributed]) }] : [];
  });
  if (deferred.length)
    files.push({
      path: DEFERRED_FILE,
      kind: "js",
      load: "async",
      modules: deferred,
      unattributed: [],
      ...totalOf(deferred),
    });
  return { ...report, files, totals: totalOf(files) };
}

function whatStays(module: ReportModule, fates: readonly ModuleOutcome[]): ReportModule[] {
  if (fates.some(({ isWhole }) => isWhole)) return [];
  const gone = totalOf(fates);
  const left: Sizes = { bytes: module.bytes - gone.bytes, gzip: Math.max(0, module.gzip - gone.gzip) };
  if (module.brotli !== undefined) left.brotli = Math.max(0, module.brotli - (gone.brotli ?? 0));
  return left.bytes > 0 ? [{ ...module, ...left }] : [];
}
