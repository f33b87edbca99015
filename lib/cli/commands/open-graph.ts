import { BuildReader } from "../../analysis/build-reader";
import type { AssembledGraph } from "../../graph/assemble";
import { readCode, type ReadOptions } from "../../graph/read-code";
import { nodeHost } from "../../node/host";
import type { Report } from "../../report/types";
import { InputError, isInputError } from "../../util/input-error";
import { showProgress } from "../io/output";
import type { AnalyzedBuild } from "./analyze-build";
import { targetText } from "./report-text";

/** Does work that parses a build's code, with progress on a terminal. */
export async function withProgress<Result>(
  { report, files }: AnalyzedBuild,
  work: (reader: BuildReader, options: ReadOptions) => Promise<Result>,
): Promise<Result> {
  try {
    return await work(new BuildReader(report, files, nodeHost), {
      onProgress: ({ path, done }) => showProgress(`Following the code: ${Math.round(done * 100)}% ${path}`),
    });
  } finally {
    showProgress("");
  }
}

export const openGraph = (build: AnalyzedBuild): Promise<AssembledGraph> =>
  withProgress(build, (reader, options) => readCode(reader, nodeHost, options));

/** Asks about a package or module. What is not in this target may be in another, so the error names them. */
export function askInTarget<Answer>(report: Report, ask: () => Answer): Answer {
  try {
    return ask();
  } catch (error) {
    throw isInputError(error) ? new InputError(`${error.message} ${targetText(report)}`.trimEnd()) : error;
  }
}
