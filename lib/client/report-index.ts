// Rows of long lists each look something up by its path, so a report is indexed once, on first use.
import type { Report, ReportFile, ReportModule } from "../report/types";

const files = new WeakMap<Report, Map<string, ReportFile>>();
const modules = new WeakMap<Report, Map<string, ReportModule>>();

export function fileAt(report: Report, path: string): ReportFile | undefined {
  if (!files.has(report)) files.set(report, new Map(report.files.map((file) => [file.path, file])));
  return files.get(report)?.get(path);
}

/** Of a module that is in several files, its row in the first. */
export function moduleAt(report: Report, path: string): ReportModule | undefined {
  if (!modules.has(report)) {
    const lastFirst = report.files.flatMap((file) => file.modules).reverse();
    modules.set(report, new Map(lastFirst.map((module) => [module.path, module])));
  }
  return modules.get(report)?.get(path);
}
