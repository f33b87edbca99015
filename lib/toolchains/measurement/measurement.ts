// The folder that `chunkscope measure` writes: what a browser was sent, and a manifest of what it did.
import { totalOf } from "../../report/sizes";
import type { ReportFile } from "../../report/types";
import { sumOf } from "../../util/collections";
import { folderOf, joinPath } from "../../util/paths";
import type { DeclaredEntry } from "../build-facts";
import type { Survey, Toolchain } from "../toolchain";
import type { Measurement } from "./manifest";

export const MEASUREMENT_NAME = "chunkscope-measurement.json";
const KIND = "measurement";

type InBuild = (path: string) => string;

export const measurement: Toolchain = {
  manifests: [
    {
      kind: KIND,
      label: "measurement",
      recognises: (file) => file.has("chunkscopeMeasurement"),
      usualPath: /(^|\/)chunkscope-measurement\.json$/,
    },
  ],
  async survey(build) {
    const manifests = build.manifestsOf(KIND);
    if (!manifests.length) return null;
    const isBeside = (manifest: string, path: string): boolean => path.startsWith(manifest.replace(/[^/]*$/, ""));
    const from = manifests.find((manifest) => build.files.every(({ path }) => isBeside(manifest, path)));
    // A measurement that was saved inside a build repeats that build's files.
    if (!from)
      return {
        placeOf: (path) =>
          manifests.some((each) => isBeside(each, path)) ? { leftOut: "part of a measurement" } : undefined,
      };
    const measured = await build.readJson(from, (await import("./manifest")).readMeasurement);
    return measured ? surveyOf(measured, from) : null;
  },
};

function surveyOf(measured: Measurement, from: string): Survey {
  const inBuild: InBuild = (path) => joinPath(folderOf(from), path);
  return {
    isConclusive: true,
    facts: [
      {
        from,
        entries: measured.pages.map((page) => entryOf(page, inBuild)),
        readyMade: measured.files.filter(({ thirdParty }) => thirdParty).map(({ path }) => path),
        failedPages: measured.failedPages,
      },
    ],
    describe: (_files, _facts, rows) => describeFiles(measured, rows, inBuild),
  };
}

function entryOf({ name, ...visit }: Measurement["pages"][number], inBuild: InBuild): DeclaredEntry {
  const initial = visit.requests.filter(({ file, isInitial }) => file && isInitial);
  const files = new Set(visit.requests.map(({ file }) => file));
  const requests = visit.requests.map((request) => ({
    ...request,
    file: request.file && inBuild(request.file),
    initiator: request.initiator && files.has(request.initiator) ? inBuild(request.initiator) : request.initiator,
  }));
  return {
    name,
    kind: "route",
    initial: initial.flatMap(({ file }) => file ?? []),
    lazy: visit.requests.flatMap(({ file, isInitial }) => (file && !isInitial ? file : [])),
    details: {
      transferred: sumOf(initial, (request) => request.transferred),
      unusedBytes: sumOf(new Map(initial.map((each) => [each.file, each.unusedBytes ?? 0])).values(), Number),
      visit: { ...visit, requests, ...(visit.profile && { profile: inBuild(visit.profile) }) },
    },
  };
}

function describeFiles(
  measured: Measurement,
  rows: readonly ReportFile[],
  inBuild: InBuild,
): Map<string, Partial<ReportFile>> {
  const rowAt = new Map(rows.map((row) => [row.path, row]));
  const transferred = new Map(
    measured.pages.flatMap(({ requests }) => requests.map((each) => [each.file, each.transferred])),
  );
  const described = new Map<string, Partial<ReportFile>>();
  for (const { path, thirdParty, ...observed } of measured.files) {
    const row = rowAt.get(inBuild(path));
    if (!row) continue;
    const fields: Partial<ReportFile> = { ...observed, transferred: transferred.get(path) };
    if (thirdParty) fields.thirdParty = thirdParty.host;
    // As one module of a package that is named after its host, it is grouped so in every view, diff and budget.
    if (thirdParty && row.map?.status !== "used") {
      const owner = { package: thirdParty.host, packageRoot: inBuild(thirdParty.folder) };
      fields.modules = [
        { path: row.path, ...owner, ...totalOf([row]), mappedBytes: 0, unusedBytes: observed.unusedBytes },
      ];
      fields.unattributed = [];
      fields.dataSpans = undefined;
    }
    described.set(row.path, fields);
  }
  return described;
}
