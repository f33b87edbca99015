import { analyze, type AnalyzeOptions } from "../analysis/analyze";
import type { Report } from "../analysis/report";
import type { BuildFile } from "../formats/build-file";
import { InputError } from "../formats/input-error";
import { nodeHost } from "../node/host";
import { readBuild } from "../node/read-build";
import { showProgress } from "./output";

export interface AnalyzedBuild {
  files: BuildFile[];
  report: Report;
}

/** Reads and analyses a BUILD argument, with progress on a terminal. */
export async function analyzeBuild(location: string, options: AnalyzeOptions = {}): Promise<AnalyzedBuild> {
  const files = await readBuild(location);
  try {
    const report = await analyze(files, nodeHost, {
      ...options,
      onProgress: ({ path, done }) => showProgress(`${Math.round(done * 100)}% ${path}`),
    });
    return { files, report };
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${location}: ${error.message}`) : error;
  } finally {
    showProgress("");
  }
}
