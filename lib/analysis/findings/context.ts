import type { Basis, Finding, ReportFile, ReportPackage } from "../../report/types";
import type { ManifestFault } from "../../toolchains/build";
import type { CompressionFault } from "../compressed";
import type { MeasuredFile } from "../measure";
import type { ModuleNamer } from "../module-names";

export interface FindingContext {
  target: string;
  basis: Basis;
  namer: ModuleNamer;
  /** In the same order as `files`. */
  measured: readonly MeasuredFile[];
  files: readonly ReportFile[];
  packages: readonly ReportPackage[];
  manifestFaults: readonly ManifestFault[];
  compressionFaults: readonly CompressionFault[];
  hasCoverage: boolean;
  failedPages: readonly { name: string; cause: string }[];
  readyMade: readonly string[];
  emptyMapCure: string | undefined;
  /** What a server imports from outside the build. */
  externals: readonly string[];
  /** The files of workers that were built apart from the page. */
  workers: ReadonlySet<string>;
}

/** One kind of check. `codes` are all that it can raise; scripts test for them, so none is ever renamed. */
export interface Finder<Code extends string = string> {
  codes: readonly Code[];
  find(context: FindingContext): Finding<Code>[];
}

/** Ties a check to its codes, so that it cannot raise another. */
export function defineFinder<const Code extends string>(
  codes: readonly Code[],
  find: (context: FindingContext) => Finding<NoInfer<Code>>[],
): Finder<Code> {
  return { codes, find };
}

export const mapNameOf = ({ map, path }: MeasuredFile): string => map?.path ?? `The inline map of ${path}`;
