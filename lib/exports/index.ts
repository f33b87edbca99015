// What `chunkscope` exports.
import type { BuildFile } from "../formats/build-file";
import { openInput } from "../node/read-input";
import type { Report } from "../report/types";
import { withWholeLists } from "../report/whole-lists";
import { readSourceMap } from "../sourcemap/read";
import type { SourceMap } from "../sourcemap/types";

export type { Finding, Report, ReportFile, ReportModule, ReportPackage } from "../report/types";
export { diff } from "../diff/diff";
export type { Diff } from "../diff/types";
export type { BuildFile } from "../formats/build-file";
export { asyncFilesOf } from "../report/async-files";
export { type Bias, originalOf, type OriginalPlace } from "../sourcemap/lookup";
export { readSourceMap, sourceText } from "../sourcemap/read";
export { generatedOf } from "../sourcemap/reverse-lookup";
export type { Place, SourceMap } from "../sourcemap/types";
export { validateSourceMap, type Validation } from "../sourcemap/validate";

export interface AnalyzeOptions {
  /** One of the report's `targets`. The default is browser, or else the first by name. */
  target?: string;
}

/** The report of a folder, an archive, one bundle or map, or of files from anywhere. */
export async function analyze(build: string | readonly BuildFile[], options?: AnalyzeOptions): Promise<Report> {
  // A program that only reads maps need not load these.
  const [{ analyze: analyzeOn }, { readBuild }, { threadedNodeHost }] = await Promise.all([
    import("../analysis/analyze"),
    import("../node/read-build"),
    import("../node/threaded-host"),
  ]);
  const files = typeof build === "string" ? await readBuild(build) : build;
  return withWholeLists(await analyzeOn(files, threadedNodeHost, { target: options?.target }));
}

/** As `readSourceMap`, without loading the file: its sources' text stays on disk, so the file must stay as it is. */
export async function openSourceMap(file: string): Promise<SourceMap> {
  return readSourceMap(await openInput(file));
}
