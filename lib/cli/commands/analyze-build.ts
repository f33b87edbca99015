import { analyze, type AnalyzeOptions } from "../../analysis/analyze";
import { BuildReader } from "../../analysis/build-reader";
import { type BuildFile, fileInMemory } from "../../formats/build-file";
import { looksLikeCoverage } from "../../formats/coverage-shape";
import { jsonTextOf } from "../../formats/json-document";
import { brotliSize, nodeHost } from "../../node/host";
import { readBuild } from "../../node/read-build";
import { readInput } from "../../node/read-input";
import type { Report } from "../../report/types";
import { decodeText } from "../../sourcemap/encoding";
import { readPublicKey } from "../../toolchains/repack/signature";
import { InputError } from "../../util/input-error";
import { showProgress } from "../io/output";

export interface BuildOptions extends AnalyzeOptions {
  coverage?: string;
  brotli?: boolean;
}

export interface AnalyzedBuild {
  files: BuildFile[];
  report: Report;
}

/** Reads and analyses a BUILD argument, with progress on a terminal. */
export async function analyzeBuild(
  location: string,
  { coverage, brotli, publicKey: keyFile, ...options }: BuildOptions = {},
): Promise<AnalyzedBuild> {
  const files = [...(await readBuild(location)), ...(coverage ? [await readCoverageFile(coverage)] : [])];
  const publicKey = keyFile && decodeText(await readInput(keyFile));
  if (publicKey)
    await readPublicKey(publicKey).catch((error: Error) =>
      Promise.reject(new InputError(`${keyFile}: ${error.message}`)),
    );
  try {
    const report = await analyze(files, nodeHost, {
      ...options,
      publicKey,
      ...(brotli && { brotliSize }),
      onProgress: ({ path, done }) => showProgress(`${Math.round(done * 100)}% ${path}`),
    });
    return { files, report };
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${location}: ${error.message}`) : error;
  } finally {
    showProgress("");
  }
}

async function readCoverageFile(location: string): Promise<BuildFile> {
  const json = jsonTextOf(await readInput(location));
  if (!looksLikeCoverage(json))
    throw new InputError(`${location} is not coverage from Chrome DevTools, V8 or Playwright.`);
  return fileInMemory("(coverage).json", json.load());
}

export async function openBuild(location: string): Promise<BuildReader> {
  const { report, files } = await analyzeBuild(location);
  return new BuildReader(report, files);
}
