import type { Basis, Finding, ReportFile, ReportPackage } from "../../report/types";
import type { ManifestFault } from "../manifest-facts";
import type { MeasuredFile } from "../measure";

export interface FindingContext {
  basis: Basis;
  projectRoot: string | null;
  /** In the same order as `files`. */
  measured: readonly MeasuredFile[];
  files: readonly ReportFile[];
  packages: readonly ReportPackage[];
  manifestFaults: readonly ManifestFault[];
  hasCoverage: boolean;
  readyMade: readonly string[];
}

export type Finder = (context: FindingContext) => Finding[];

export const mapNameOf = ({ map, path }: MeasuredFile): string => map?.path ?? `The inline map of ${path}`;
