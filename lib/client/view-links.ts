import { moduleKeyOf } from "../report/module-keys";
import { ASSETS } from "../report/tree-steps";
import type { Finding, Report, ReportFile, ReportModule } from "../report/types";
import { fileAt, moduleAt } from "./report-index";
import { goTo, type ViewChange } from "./view-state";

export const showFile = ({ path, kind, asset }: ReportFile): ViewChange =>
  goTo("composition", kind === "asset" ? { select: `${ASSETS}/${asset ?? path}` } : { zoom: path });
export const showPackage = (name: string): ViewChange => goTo("composition", { group: "package", zoom: name });
export const showModule = (module: ReportModule): ViewChange =>
  goTo("composition", { group: "folder", select: moduleKeyOf(module) });

export function showModuleAt(report: Report, path: string): ViewChange | null {
  const module = moduleAt(report, path);
  return module ? showModule(module) : null;
}

/** Where to look at what a finding is about. */
export function showFinding(report: Report, finding: Finding): ViewChange | null {
  const file = finding.file === undefined ? undefined : fileAt(report, finding.file);
  const hasMap = file?.map && file.map.status !== "invalid";
  if (hasMap && finding.code.startsWith("map-")) return goTo("map", { file: file.path, pane: "health" });
  if (finding.package) return goTo("packages", { select: finding.package });
  if (finding.module) return showModuleAt(report, finding.module);
  return file ? showFile(file) : null;
}
