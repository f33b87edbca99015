import { ASSETS, moduleKeyOf } from "../report/tree";
import type { Finding, Report, ReportFile, ReportModule } from "../report/types";
import { goTo, type ViewChange } from "./view-state";

export const showFile = ({ path, kind, asset }: ReportFile): ViewChange =>
  goTo("composition", kind === "asset" ? { select: `${ASSETS}/${asset ?? path}` } : { zoom: path });
export const showPackage = (name: string): ViewChange => goTo("composition", { group: "package", zoom: name });
export const showModule = (module: ReportModule): ViewChange =>
  goTo("composition", { group: "folder", select: moduleKeyOf(module) });

export function showModuleAt(report: Report, path: string): ViewChange | null {
  const module = report.files.flatMap((file) => file.modules).find((each) => each.path === path);
  return module ? showModule(module) : null;
}

/** Where to look at what a finding is about. */
export function showFinding(report: Report, finding: Finding): ViewChange | null {
  const mapped = report.files.find(({ path, map }) => path === finding.file && map && map.status !== "invalid");
  if (mapped && finding.code.startsWith("map-")) return goTo("map", { file: mapped.path, pane: "health" });
  if (finding.package) return goTo("packages", { select: finding.package });
  if (finding.module) return showModuleAt(report, finding.module);
  const file = report.files.find(({ path }) => path === finding.file);
  return file ? showFile(file) : null;
}
