import { analyze } from "../../analysis/analyze";
import { BuildReader } from "../../analysis/build-reader";
import type { StackInput } from "../../api/map-schemas";
import { buildImportGraph } from "../../graph/build-graph";
import { nodeHost } from "../../node/host";
import type { Report } from "../../report/types";
import type { Bias } from "../../sourcemap/lookup";
import type { Place } from "../../sourcemap/types";
import { validateSourceMap, type Validation } from "../../sourcemap/validate";
import type { StackFit } from "../../symbolicate/best-fit";
import { lookUpGenerated, lookUpOriginal, type LookupResult } from "../../symbolicate/lookup-query";
import { type MetroSymbolication, symbolicateForMetro } from "../../symbolicate/metro-protocol";
import { fitOfStack } from "../../symbolicate/stack-fit";
import { symbolicate, type Symbolication } from "../../symbolicate/symbolicate";
import { reportOfStack } from "../../symbolicate/target-of-stack";
import { InputError } from "../../util/input-error";
import { compressorWith } from "./brotli-streams";
import { type FileResultRow, keptResultsOf } from "./file-results";
import { graphTasks } from "./graph-tasks";
import { type PackedReport, packReport } from "./packed-report";
import { pack, unpack } from "./packing";
import { reportTasks } from "./report-tasks";
import type { ThreadFiles } from "./thread-files";
import type { StoredFile } from "./threads";
import { withoutCodeTasks } from "./without-code-tasks";

export interface StoredBuild {
  /** As gzipped JSON, by target: the one that was asked for, or else all of them, the default one first. */
  reports: Map<string, Uint8Array>;
  files: StoredFile[];
}

interface AnalysisRequest {
  files: StoredFile[];
  target?: string;
  publicKey?: string;
  earlier: FileResultRow[];
  brotliStreams?: Map<string, Uint8Array>;
}

type About<Question> = Question & { build: StoredBuild; target?: string };

const firstReportOf = ({ reports: [[, first]] }: StoredBuild): Report => unpack<Report>(first);

/** A reader of the target that has a file. */
function readerOf(build: StoredBuild, file: string, store: ThreadFiles): BuildReader {
  for (const packed of build.reports.values()) {
    const report = unpack<Report>(packed);
    if (report.files.some(({ path }) => path === file))
      return new BuildReader(report, store.open(build.files), nodeHost);
  }
  const [target] = build.reports.keys();
  const isOneOfSeveral = build.reports.size < firstReportOf(build).targets.length;
  throw new InputError(`${isOneOfSeveral ? `The ${target} target` : "This build"} has no file ${file}.`);
}

/** A reader of the target that a stack is from. */
async function readerOfStack(build: StoredBuild, stack: StackInput, store: ThreadFiles): Promise<BuildReader> {
  const first = firstReportOf(build);
  const open = (report: Report): BuildReader => new BuildReader(report, store.open(build.files), nodeHost);
  const load = async (target: string): Promise<Report> => {
    const packed = build.reports.get(target);
    return packed ? unpack<Report>(packed) : first;
  };
  return open(await reportOfStack(stack, first, load, (report) => fitOfStack(open(report), stack)));
}

/** What the server's threads can be asked to do. */
export const tasks = {
  ...reportTasks,
  ...graphTasks,
  ...withoutCodeTasks,

  async codeGraph({ build }: About<object>, store: ThreadFiles): Promise<Uint8Array> {
    const { analyzeCode } = await import("../../graph/savings/analyze-code");
    return pack(await analyzeCode(new BuildReader(firstReportOf(build), store.open(build.files), nodeHost), nodeHost));
  },

  async imports({ build }: About<object>, store: ThreadFiles): Promise<Uint8Array> {
    return pack(await buildImportGraph(new BuildReader(firstReportOf(build), store.open(build.files), nodeHost)));
  },

  async analyze(
    { files, target, publicKey, earlier, brotliStreams }: AnalysisRequest,
    store: ThreadFiles,
  ): Promise<PackedReport & { fresh: FileResultRow[] }> {
    const fresh: FileResultRow[] = [];
    const host = { ...nodeHost, largestFile: store.largestFile };
    const report = await analyze(store.open(files), host, {
      target,
      publicKey,
      kept: keptResultsOf(files, earlier, fresh),
      compressBrotli: brotliStreams && compressorWith(brotliStreams),
    });
    return { ...packReport(report), fresh };
  },

  async symbolicate(
    { build, stack }: About<{ stack: StackInput }>,
    store: ThreadFiles,
  ): Promise<(Symbolication & { target: string }) | MetroSymbolication> {
    const reader = await readerOfStack(build, stack, store);
    if (typeof stack !== "string") return symbolicateForMetro(reader, stack);
    return { ...(await symbolicate(reader, stack)), target: reader.report.target };
  },

  async fitOfStack({ build, stack }: About<{ stack: StackInput }>, store: ThreadFiles): Promise<StackFit> {
    return fitOfStack(await readerOfStack(build, stack, store), stack);
  },

  async lookup(
    { build, file, at, bias, source }: About<{ file: string; at: string; bias: Bias; source?: string }>,
    store: ThreadFiles,
  ): Promise<(LookupResult | Place[] | null)[]> {
    const { map } = await readerOf(build, file, store).open(file);
    if (!map) throw new InputError(`${file} has no usable map.`);
    return Promise.all(
      at
        .split(",")
        .map((query) => (source ? lookUpGenerated(map, source, query, bias) : lookUpOriginal(map, query, bias))),
    );
  },

  async validate({ build, file }: About<{ file: string }>, store: ThreadFiles): Promise<Validation> {
    return validateSourceMap(await readerOf(build, file, store).mapBytes(file));
  },
};

export type Tasks = typeof tasks;
