import { describeWorkspace, ownCodeOf, runtimeOf, unattributedOf, unusedOf } from "../../report/breakdown";
import { assetSourceOf } from "../../report/react-native";
import { describeAllSizes, METRIC_NAMES } from "../../report/sizes";
import { listTargets, targetNamesOf } from "../../report/targets";
import type { Finding, Metric, Report, ReportFile, Severity, Sizes } from "../../report/types";
import { baseName } from "../../util/paths";
import { formatBytes, formatCount, formatShare, plural } from "../../util/wording";
import { oneLine, type Style, styled, table } from "../io/output";

export const DEFAULT_ROWS = 12;
const SEVERITY_STYLES: Record<Severity, Style> = { error: "red", warning: "yellow", info: "cyan" };

export const moreRows = (total: number, shown: number): string =>
  total > shown ? `\n${styled("dim", `… and ${formatCount(total - shown)} more (--all lists them)`)}` : "";

export function findingsText(findings: readonly Finding[], most: number = DEFAULT_ROWS): string {
  const lines = findings
    .slice(0, most)
    .map(
      ({ severity, code, message }) =>
        `${styled(SEVERITY_STYLES[severity], severity)} ${styled("bold", code)}\n  ${oneLine(message)}`,
    );
  return lines.join("\n") + moreRows(findings.length, most);
}

/** Which target is shown and which others there are. Empty for a build with only one. */
export function targetText(report: Report): string {
  const others = targetNamesOf(report).filter((name) => name !== report.target);
  if (!others.length) return "";
  return oneLine(`Target: ${report.target}. The build also has ${listTargets(others)} (--target chooses).`);
}

function notesOn(file: ReportFile): string {
  const load = file.load !== "unknown" && file.load;
  const notes = [
    file.isLegacy ? "legacy" : load,
    file.delivery,
    baseName(assetSourceOf(file) ?? ""),
    file.signature && `signature ${file.signature}`,
    file.label,
  ];
  return notes.filter(Boolean).join(", ");
}

export function reportText(report: Report, most: number = DEFAULT_ROWS): string {
  const compressed: Metric[] = report.totals.brotli === undefined ? ["gzip"] : ["gzip", "brotli"];
  const section = <T extends Sizes>(heading: string, rows: readonly T[], describe: (row: T) => string[]): string => {
    if (!rows.length) return "";
    const cells = rows
      .slice(0, most)
      .map((row) => [
        formatBytes(row.bytes),
        ...compressed.map((metric) => (row[metric] ? formatBytes(row[metric]) : "–")),
        formatShare(row.bytes, report.totals.bytes),
        ...describe(row),
      ]);
    const headings = ["Size", ...compressed.map((metric) => METRIC_NAMES[metric]), "Share"];
    return table(`${"r".repeat(headings.length)}ll`, [[...headings, heading], ...cells]) + moreRows(rows.length, most);
  };
  const runtime = runtimeOf(report);
  const initial = report.initial ? `, of which ${describeAllSizes(report.initial)} loads at start` : "";
  return [
    targetText(report),
    styled("bold", `${describeAllSizes(report.totals)} in ${plural(report.files.length, "file")}${initial}`),
    section("Initial load of", report.entries, (entry) => [entry.name]),
    section("File", report.files, (file) => [file.path, notesOn(file)]),
    section("Package", report.packages, ({ name, copies }) => [
      name,
      copies.length > 1 ? `${copies.length} copies` : (copies[0].version ?? ""),
    ]),
    section("Workspace", report.workspaces ?? [], (workspace) => [workspace.name, describeWorkspace(workspace)]),
    section("Own module", ownCodeOf(report), (module) => [module.path]),
    section("Added by the bundler", runtime ? [runtime] : [], ({ files }) => [
      `runtime, in ${plural(files.length, "file")}`,
    ]),
    section(
      "Largest Hermes string",
      report.files
        .flatMap(({ hermes }) => hermes?.largestStrings.slice(0, 5) ?? [])
        .map((each) => ({ ...each, gzip: 0 })),
      ({ start }) => [JSON.stringify(start)],
    ),
    section("Never ran", unusedOf(report), (module) => [module.path]),
    section("Not in any module", unattributedOf(report), (part) => [part.reason]),
    report.findings.length ? findingsText(report.findings, most) : "No findings.",
  ]
    .filter(Boolean)
    .join("\n\n");
}
