import { analyze } from "../../analysis/analyze";
import { BuildReader } from "../../analysis/build-reader";
import type { StackInput } from "../../api/map-schemas";
import { buildImportGraph } from "../../graph/build-graph";
import { nodeHost } from "../../node/host";
import type { Report, ReportFile } from "../../report/types";
import type { Bias } from "../../sourcemap/lookup";
import type { Place } from "../../sourcemap/types";
import { validateSourceMap, type Validation } from "../../sourcemap/validate";
import { lookUpGenerated, lookUpOriginal, type LookupResult } from "../../symbolicate/lookup-query";
import { type MetroSymbolication, symbolicateForMetro } from "../../symbolicate/metro-protocol";
import { symbolicate, type Symbolication } from "../../symbolicate/symbolicate";
import { InputError } from "../../util/input-error";
import { type FileResultRow, keptResultsOf } from "./file-results";
import { pack, unpack } from "./packing";
import { reportTasks } from "./report-tasks";
import type { ThreadFiles } from "./thread-files";
import type { StoredFile } from "./threads";

/** A report as it is stored: packed, beside the parts of it that go into rows. */
export interface PackedReport extends Pick<
  Report,
  "analyzerVersion" | "totals" | "initial" | "packages" | "federation"
> {
  data: Uint8Array;
  hasSignatures: boolean;
  fresh: FileResultRow[];
  files: Pick<ReportFile, "path" | "kind" | "load" | "bytes" | "gzip" | "debugId">[];
}

export interface StoredBuild {
  /** Gzipped JSON. */
  report: Uint8Array;
  files: StoredFile[];
}

type About<Question> = Question & { build: StoredBuild };

function readerOf({ report, files }: StoredBuild, store: ThreadFiles): BuildReader {
  return new BuildReader(unpack<Report>(report), store.open(files));
}

/** What the server's threads can be asked to do. */
export const tasks = {
  ...reportTasks,

  async imports({ build }: About<object>, store: ThreadFiles): Promise<Uint8Array> {
    return pack(await buildImportGraph(readerOf(build, store)));
  },

  async analyze(
    { files, publicKey, earlier }: { files: StoredFile[]; publicKey?: string; earlier: FileResultRow[] },
    store: ThreadFiles,
  ): Promise<PackedReport> {
    const fresh: FileResultRow[] = [];
    const report = await analyze(store.open(files), nodeHost, {
      publicKey,
      kept: keptResultsOf(files, earlier, fresh),
    });
    const { analyzerVersion, totals, initial, packages, federation } = report;
    const rows = report.files.map(({ path, kind, load, bytes, gzip, debugId }) => ({
      path,
      kind,
      load,
      bytes,
      gzip,
      debugId,
    }));
    return {
      analyzerVersion,
      totals,
      initial,
      packages,
      files: rows,
      fresh,
      federation,
      hasSignatures: report.files.some((file) => file.signature),
      data: pack(report),
    };
  },

  symbolicate(
    { build, stack }: About<{ stack: StackInput }>,
    store: ThreadFiles,
  ): Promise<Symbolication | MetroSymbolication> {
    const reader = readerOf(build, store);
    return typeof stack === "string" ? symbolicate(reader, stack) : symbolicateForMetro(reader, stack);
  },

  async lookup(
    { build, file, at, bias, source }: About<{ file: string; at: string; bias: Bias; source?: string }>,
    store: ThreadFiles,
  ): Promise<(LookupResult | Place[] | null)[]> {
    const { map } = await readerOf(build, store).open(file);
    if (!map) throw new InputError(`${file} has no usable map.`);
    return Promise.all(
      at
        .split(",")
        .map((query) => (source ? lookUpGenerated(map, source, query, bias) : lookUpOriginal(map, query, bias))),
    );
  },

  async validate({ build, file }: About<{ file: string }>, store: ThreadFiles): Promise<Validation> {
    return validateSourceMap(await readerOf(build, store).mapBytes(file));
  },
};

export type Tasks = typeof tasks;
