import { analyze, type AnalyzeOptions } from "../../analysis/analyze";
import { type BuildFile, fileInMemory } from "../../formats/build-file";
import { looksLikeCoverage } from "../../formats/coverage-shape";
import { jsonTextOf } from "../../formats/json-document";
import { withHeadStart } from "../../node/head-start";
import { compressBrotli } from "../../node/host";
import { withLateOptimiser } from "../../node/late-optimiser";
import { readBuild } from "../../node/read-build";
import { readInput } from "../../node/read-input";
import { threadedNodeHost } from "../../node/threaded-host";
import type { ReportLoader } from "../../report/targets";
import type { Report } from "../../report/types";
import { decodeText } from "../../sourcemap/encoding";
import { readPublicKey } from "../../toolchains/repack/signature";
import { getOrCreate } from "../../util/collections";
import { InputError } from "../../util/input-error";
import { showProgress } from "../io/output";

export interface BuildOptions extends AnalyzeOptions {
  coverage?: string[];
  brotli?: boolean;
}

export interface AnalyzedBuild {
  files: BuildFile[];
  /** Of the target that was asked for. */
  report: Report;
  /** Any target's. Each is made once, when it is first needed. */
  reportOf: ReportLoader;
}

/** Reads and analyses a BUILD argument, with progress on a terminal. */
export async function analyzeBuild(
  location: string,
  { coverage = [], brotli, publicKey: keyFile, target, ...options }: BuildOptions = {},
): Promise<AnalyzedBuild> {
  const found = [...(await readBuild(location)), ...(await Promise.all(coverage.map(readCoverageFile)))];
  const { files, host } = withHeadStart(found, threadedNodeHost);
  const publicKey = keyFile && decodeText(await readInput(keyFile));
  if (publicKey)
    await readPublicKey(publicKey).catch((error: Error) =>
      Promise.reject(new InputError(`${keyFile}: ${error.message}`)),
    );
  const analyzeTarget = async (name: string | undefined): Promise<Report> => {
    try {
      return await withLateOptimiser(() =>
        analyze(files, host, {
          ...options,
          target: name,
          publicKey,
          ...(brotli && { compressBrotli }),
          onProgress: ({ path, done }) => showProgress(`${Math.round(done * 100)}% ${path}`),
        }),
      );
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${location}: ${error.message}`) : error;
    } finally {
      showProgress("");
    }
  };
  const report = await analyzeTarget(target);
  const reports = new Map([[report.target, Promise.resolve(report)]]);
  return { files, report, reportOf: (name) => getOrCreate(reports, name, () => analyzeTarget(name)) };
}

async function readCoverageFile(location: string, index: number): Promise<BuildFile> {
  const json = jsonTextOf(await readInput(location));
  if (!looksLikeCoverage(json))
    throw new InputError(`${location} is not coverage from Chrome DevTools, V8 or Playwright.`);
  return fileInMemory(index ? `(coverage ${index + 1}).json` : "(coverage).json", json.load());
}
