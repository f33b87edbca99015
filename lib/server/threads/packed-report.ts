import { entriesByLastingName } from "../../diff/one-entry";
import type { Report, ReportFile, Sizes } from "../../report/types";
import { sumOf } from "../../util/collections";
import { pack } from "./packing";

/** A report as it is stored: packed, beside the parts of it that go into rows. */
export interface PackedReport extends Pick<
  Report,
  "analyzerVersion" | "target" | "targets" | "totals" | "initial" | "packages" | "federation"
> {
  data: Uint8Array;
  hasSignatures: boolean;
  hasLazyGraph: boolean;
  files: Pick<ReportFile, "path" | "kind" | "load" | "bytes" | "gzip" | "debugId">[];
  entrySizes: [name: string, sizes: Sizes][];
  /** Of the code files that are not split into modules. */
  unmappedBytes: number;
}

export function packReport(report: Report): PackedReport {
  const { analyzerVersion, target, targets, totals, initial, packages, federation, files } = report;
  const unmapped = files.filter(({ kind, modules }) => kind !== "asset" && !modules.length);
  return {
    analyzerVersion,
    target,
    targets,
    totals,
    initial,
    packages,
    federation,
    data: pack(report),
    hasSignatures: files.some((file) => file.signature),
    hasLazyGraph: report.lazyGraph !== undefined,
    files: files.map(({ path, kind, load, bytes, gzip, debugId }) => ({ path, kind, load, bytes, gzip, debugId })),
    entrySizes: [...entriesByLastingName(report)].map(([name, { bytes, gzip }]) => [name, { bytes, gzip }]),
    unmappedBytes: sumOf(unmapped, (file) => file.bytes),
  };
}
