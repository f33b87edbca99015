import { gunzipSync, gzipSync } from "node:zlib";
import { analyze } from "../../analysis/analyze";
import type { Report, ReportFile } from "../../analysis/report";
import type { BuildFile } from "../../formats/build-file";
import { nodeHost } from "../../node/host";
import type { BlobReader, StoredFile } from "./threads";

/** A report as it is stored: packed, beside the parts of it that go into rows. */
export interface PackedReport extends Pick<Report, "analyzerVersion" | "totals" | "initial" | "packages"> {
  data: Uint8Array;
  files: Pick<ReportFile, "path" | "kind" | "load" | "bytes" | "gzip">[];
}

function filesOf(stored: readonly StoredFile[], readBlob: BlobReader): BuildFile[] {
  return stored.map(({ path, size, storageKey }) => ({
    path,
    size,
    read: async () => gunzipSync(await readBlob(storageKey), { chunkSize: size + 1024 }),
  }));
}

/** What the server's threads can be asked to do. */
export const tasks = {
  async analyze({ files }: { files: StoredFile[] }, readBlob: BlobReader): Promise<PackedReport> {
    const report = await analyze(filesOf(files, readBlob), nodeHost);
    const { analyzerVersion, totals, initial, packages } = report;
    const rows = report.files.map(({ path, kind, load, bytes, gzip }) => ({ path, kind, load, bytes, gzip }));
    return { analyzerVersion, totals, initial, packages, files: rows, data: gzipSync(JSON.stringify(report)) };
  },
};

export type Tasks = typeof tasks;
