import type { ImportGraph } from "../graph/import-graph";
import { Importers } from "../graph/importers";
import { unattributedOf } from "../report/breakdown";
import { withoutHashes } from "../report/hashed-names";
import { innerPathOf } from "../report/module-keys";
import { REASONS } from "../report/reasons";
import { metricsOf, sizesOf } from "../report/sizes";
import type { Finding, Report, ReportFile, ReportPackage } from "../report/types";
import { sumOf, unique } from "../util/collections";
import { bytecodeShiftOf, SHIFTED_SHARES } from "./bytecode-shift";
import { dearestFirst, findCauses } from "./causes/find-causes";
import { changeOf, changesOf, largestChangeFirst, Matcher, type Pair, statusOf } from "./changes";
import type { FindingCode } from "./finding-codes";
import { diffGroups } from "./groups";
import { findLoadMoves } from "./load-moves";
import { diffFiles } from "./match-files";
import { matchModules, moduleOf, outsideOf, type WholeModule } from "./match-modules";
import { diffMeasuredSizes } from "./measured-sizes";
import { filesComparedWhole } from "./one-sided-maps";
import type { Diff, FileDiff, ModuleDiff, PackageDiff } from "./types";
import { updateCostOf } from "./update-cost";
import { verdictOf } from "./verdict";

const SHIFTED_IDS = "shifted module ids";
/** Their subject is only the largest of several, and may change while the finding stays. */
const ONE_PER_BUILD: readonly FindingCode[] = ["polyfills"];

/** Compares any two reports. With the head's import graph, causes also name who imports them. */
export function diff(earlier: Report, later: Report, headImports: ImportGraph | null = null): Diff {
  // Brotli sizes on one side only would read as growth from nothing.
  const [base, head] = metricsOf(earlier, later).includes("brotli")
    ? [earlier, later]
    : [earlier, later].map(withoutBrotli);
  const pairs = matchModules(base, head);
  const files = diffFiles(base, head, pairs);
  const comparedWhole = filesComparedWhole(base, head, files);
  const comparableModules = outsideOf(comparedWhole, pairs);
  const modules = pairs.map((pair) => diffModule(pair, comparedWhole)).sort(largestChangeFirst);
  const facts = {
    metric: base.basis === "files" && head.basis === "files" ? ("gzip" as const) : ("bytes" as const),
    totals: changesOf(base.totals, head.totals),
    initial: base.initial && head.initial && changesOf(base.initial, head.initial),
    entries: diffEntries(base, head),
    updateCost: updateCostOf(base, head, files, comparableModules),
    loadMoves: findLoadMoves(comparableModules),
    files,
    modules,
    unattributed: diffUnattributed(base, head, pairs),
    packages: diffPackages(base, head, modules),
    workspaces: diffGroups(modules, "workspace"),
    runtime: diffGroups(modules, "runtime").at(0) ?? null,
    findings: diffFindings(base, head, files),
  };
  const explained = {
    ...facts,
    causes: findCauses(
      { ...facts, base, head, comparableModules, comparedWhole },
      headImports && new Importers(head, headImports),
    ),
  };
  const measured = diffMeasuredSizes(base, head, files);
  return { verdict: verdictOf(explained), ...explained, ...(measured.length > 0 && { measured }) };
}

function withoutBrotli(report: Report): Report {
  if (report.totals.brotli === undefined) return report;
  const plain = JSON.parse(
    JSON.stringify(report, (key, value: unknown) => (key === "brotli" ? undefined : value)),
  ) as Report;
  for (const file of plain.files)
    file.unattributed = file.unattributed.filter(({ reason }) => reason !== REASONS.brotliFraming);
  return plain;
}

/** The same diff with its verdict and causes in Brotli sizes, if it has them. */
export function ledByBrotli(result: Diff): Diff {
  if (!result.totals.brotli) return result;
  const led = { ...result, metric: "brotli" as const, causes: result.causes.toSorted(dearestFirst("brotli")) };
  return { ...led, verdict: verdictOf(led) };
}

/** Metro writes ids into every module. Where only they differ, the bytes go to a reason and the module stays still. */
function idShiftOf({ base, head }: Pair<WholeModule>): number {
  if (!base || !head || base.module.hash !== head.module.hash) return 0;
  return base.bytes - base.idBytes === head.bytes - head.idBytes ? head.bytes - base.bytes : 0;
}

function diffModule(pair: Pair<WholeModule>, comparedWhole: ReadonlySet<ReportFile>): ModuleDiff {
  const { base, head } = pair;
  const { package: packageName, workspace, isRuntime } = moduleOf(pair);
  const isMapOneSided = [base, head].some((side) => side?.places.some(({ file }) => comparedWhole.has(file)));
  const changes = changesOf(
    base,
    head && { ...sizesOf(head), bytes: head.bytes - idShiftOf(pair) - bytecodeShiftOf(pair) },
  );
  const isSourceChanged = base?.module.hash && head?.module.hash ? base.module.hash !== head.module.hash : undefined;
  const isMoved = base && head && innerPathOf(base.module) !== innerPathOf(head.module);
  return {
    status: isMoved ? "moved" : statusOf(base, head, Boolean(changes.bytes.delta || isSourceChanged)),
    base: base?.module.path ?? null,
    head: head?.module.path ?? null,
    package: packageName,
    ...(workspace !== undefined && { workspace }),
    ...(isRuntime && { isRuntime }),
    ...(isMapOneSided && { isMapOneSided }),
    ...changes,
    ...(isSourceChanged !== undefined && { isSourceChanged }),
  };
}

function diffUnattributed(base: Report, head: Report, modules: Pair<WholeModule>[]): Diff["unattributed"] {
  const rows = new Matcher(unattributedOf(base), unattributedOf(head))
    .byKey(({ reason }) => reason)
    .all()
    .map((pair) => ({ reason: (pair.head ?? pair.base)?.reason ?? "", ...changesOf(pair.base, pair.head) }));
  const shifts = [
    { reason: SHIFTED_IDS, bytes: sumOf(modules, idShiftOf) },
    { reason: SHIFTED_SHARES, bytes: sumOf(modules, bytecodeShiftOf) },
  ].flatMap(({ reason, bytes }) => (bytes ? [{ reason, ...changesOf(null, { bytes, gzip: 0 }) }] : []));
  return [...rows, ...shifts].sort(largestChangeFirst);
}

function diffPackages(base: Report, head: Report, modules: ModuleDiff[]): PackageDiff[] {
  const touched = new Set(modules.filter(({ status }) => status !== "unchanged").map((module) => module.package));
  const oneSided = new Set(modules.filter((module) => module.isMapOneSided).map((module) => module.package));
  const versionsOf = (side: ReportPackage | null): string[] =>
    unique(side?.copies.flatMap((copy) => copy.version ?? []) ?? []).sort();
  return new Matcher(base.packages, head.packages)
    .byKey(({ name }) => name)
    .all()
    .map((pair): PackageDiff => {
      const name = (pair.head ?? pair.base)?.name ?? "";
      const versions = { base: versionsOf(pair.base), head: versionsOf(pair.head) };
      const isUpgraded =
        versions.base.length > 0 && versions.head.length > 0 && versions.base.join() !== versions.head.join();
      return {
        name,
        status: statusOf(pair.base, pair.head, touched.has(name) || isUpgraded),
        ...changesOf(pair.base, pair.head),
        ...(oneSided.has(name) && { isMapOneSided: true }),
        versions,
        copies: changeOf(pair.base?.copies.length ?? 0, pair.head?.copies.length ?? 0),
      };
    })
    .sort(largestChangeFirst);
}

function diffEntries(base: Report, head: Report): Diff["entries"] {
  const matcher = new Matcher(base.entries, head.entries)
    .byKey(({ name }) => name)
    .byKey(({ name }) => withoutHashes(name));
  // Each bundler has its own name for an app's one entry.
  if (base.entries.length === 1 && head.entries.length === 1) matcher.pair(base.entries[0], head.entries[0]);
  return matcher
    .all()
    .map((pair) => ({
      name: (pair.head ?? pair.base)?.name ?? "",
      status: statusOf(pair.base, pair.head, pair.base?.bytes !== pair.head?.bytes),
      ...changesOf(pair.base, pair.head),
    }))
    .sort(largestChangeFirst);
}

/** Messages hold sizes and hashed names, so a finding is known by its code and its subject. */
function diffFindings(base: Report, head: Report, files: FileDiff[]): Diff["findings"] {
  const renamed = new Map(files.map((row) => [row.base, row.head]));
  const before = new Set(base.findings);
  const keyOf = (finding: Finding): string => {
    const file = before.has(finding) ? (renamed.get(finding.file ?? "") ?? finding.file) : finding.file;
    if (ONE_PER_BUILD.some((code) => code === finding.code)) return finding.code;
    return `${finding.code}\n${finding.package ?? finding.module ?? file}`;
  };
  const matcher = new Matcher(
    base.findings,
    head.findings.map((finding) => ({ ...finding })),
  ).byKey(keyOf);
  return { added: [...matcher.head], resolved: [...matcher.base] };
}
