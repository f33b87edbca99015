// Builders for small inputs that read like the case they make.
import { addSegment, GenMapping, setSourceContent, toEncodedMap } from "@jridgewell/gen-mapping";
import { expect } from "vitest";
import { analyze, type AnalyzeOptions } from "@/lib/analysis/analyze";
import { BuildReader } from "@/lib/analysis/build-reader";
import { fileInMemory } from "@/lib/formats/build-file";
import { nodeHost } from "@/lib/node/host";
import { readBuild } from "@/lib/node/read-build";
import type { Report } from "@/lib/report/types";

export type Contents = Record<string, string | Uint8Array | object>;

export const bytesOf = (content: Contents[string]) =>
  content instanceof Uint8Array
    ? content
    : Buffer.from(typeof content === "string" ? content : JSON.stringify(content));

export const filesOf = (contents: Contents) =>
  Object.entries(contents).map(([path, content]) => fileInMemory(path, bytesOf(content)));

/** Concatenates pieces of code, each from a source or from none. `original` is the source's text, if that matters. */
export function bundleOf(...pieces: [source: string | null, code: string, original?: string][]) {
  const map = new GenMapping();
  let code = "";
  for (const [source, text, original] of pieces) {
    for (const [index, line] of text.split(/(?<=\r\n|\n|\r(?!\n))/).entries()) {
      const lines = code.split(/\r\n|\n|\r/);
      if (source) addSegment(map, lines.length - 1, lines[lines.length - 1].length, source, index, 0);
      else addSegment(map, lines.length - 1, lines[lines.length - 1].length);
      code += line;
    }
    if (source) setSourceContent(map, source, original ?? text);
  }
  return { code, map: toEncodedMap(map) };
}

/** A script with its map beside it. */
export function chunk(path: string, ...pieces: Parameters<typeof bundleOf>): Contents {
  const { code, map } = bundleOf(...pieces);
  return { [path]: `${code}\n//# sourceMappingURL=${path.split("/").pop()}.map\n`, [`${path}.map`]: map };
}

/** A statement of exactly `length` bytes. */
export const codeOf = (length: number, name = "a") => `${name}=${"1".repeat(length - name.length - 2)};`;

export function expectExactSums(report: Report) {
  for (const metric of ["bytes", "gzip"] as const) {
    const sum = (rows: Record<typeof metric, number>[]) => rows.reduce((total, row) => total + row[metric], 0);
    expect(sum(report.files)).toBe(report.totals[metric]);
    for (const file of report.files) {
      const parts = [...file.modules, ...file.unattributed];
      expect(sum(parts), `${metric} of ${file.path}`).toBe(file[metric]);
      expect(parts.filter((part) => !Number.isInteger(part[metric]) || part[metric] < 0)).toEqual([]);
    }
  }
}

/** Analyses, and holds every report that any test makes to its sums. */
export async function reportOf(contents: Contents, options?: AnalyzeOptions) {
  const report = await analyze(filesOf(contents), nodeHost, options);
  expectExactSums(report);
  return report;
}

export const modulesOf = (report: Report) => report.files.flatMap((file) => file.modules);
export const sizesOf = (report: Report) =>
  Object.fromEntries(modulesOf(report).map((module) => [module.path, module.bytes]));
export const reasonsOf = (report: Report) =>
  Object.fromEntries(
    report.files[0].unattributed.filter((part) => part.bytes).map((part) => [part.reason, part.bytes]),
  );
export const codesOf = (result: Pick<Report, "findings">) => result.findings.map((finding) => finding.code);
export const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, "utf16le");

export const readerOf = async (contents: Contents) =>
  new BuildReader(await reportOf(contents), filesOf(contents), nodeHost);

export const contentsOf = async (folder: string): Promise<Contents> =>
  Object.fromEntries(await Promise.all((await readBuild(folder)).map(async (file) => [file.path, await file.read()])));
