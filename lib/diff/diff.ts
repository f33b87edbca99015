import type { ImportGraph } from "../graph/import-graph";
import { ImportExplainer } from "../graph/why";
import { unattributedOf } from "../report/breakdown";
import { totalOf } from "../report/sizes";
import { innerPathOf } from "../report/tree";
import type { Finding, Report, ReportPackage } from "../report/types";
import { sumOf, unique } from "../util/collections";
import { findCauses, findLoadMoves } from "./causes";
import { changeOf, changesOf, largestChangeFirst, Matcher, type Pair, statusOf } from "./changes";
import { diffFiles, isSameContent, withoutHashes } from "./match-files";
import { matchModules, type WholeModule } from "./match-modules";
import type { Diff, FileDiff, ModuleDiff, PackageDiff } from "./types";
import { verdictOf } from "./verdict";

const SHIFTED_IDS = "shifted module ids";

/** Compares any two reports. With the head's import graph, causes also name who imports them. */
export function diff(base: Report, head: Report, headImports: ImportGraph | null = null): Diff {
  const pairs = matchModules(base, head);
  const modules = pairs.map(diffModule).sort(largestChangeFirst);
  const files = diffFiles(base, head, pairs);
  const facts = {
    metric: base.basis === "files" && head.basis === "files" ? ("gzip" as const) : ("bytes" as const),
    totals: changesOf(base.totals, head.totals),
    initial: base.initial && head.initial && changesOf(base.initial, head.initial),
    entries: diffEntries(base, head),
    updateCost: updateCostOf(base, head),
    loadMoves: findLoadMoves(pairs),
    files,
    modules,
    unattributed: diffUnattributed(base, head, pairs),
    packages: diffPackages(base, head, modules),
    findings: diffFindings(base, head, files),
  };
  const explained = {
    ...facts,
    causes: findCauses(base, head, pairs, facts, headImports && new ImportExplainer(head, headImports)),
  };
  return { verdict: verdictOf(explained), ...explained };
}

/** Metro writes ids into every module. Where only they differ, the bytes go to a reason and the module stays still. */
function idShiftOf({ base, head }: Pair<WholeModule>): number {
  return base &&
    head &&
    base.module.hash === head.module.hash &&
    base.bytes - base.idBytes === head.bytes - head.idBytes
    ? head.bytes - base.bytes
    : 0;
}

function diffModule(pair: Pair<WholeModule>): ModuleDiff {
  const { base, head } = pair;
  const changes = changesOf(base, head && { bytes: head.bytes - idShiftOf(pair), gzip: head.gzip });
  const isSourceChanged = base?.module.hash && head?.module.hash ? base.module.hash !== head.module.hash : undefined;
  const isMoved = base && head && innerPathOf(base.module) !== innerPathOf(head.module);
  return {
    status: isMoved ? "moved" : statusOf(base, head, Boolean(changes.bytes.delta || isSourceChanged)),
    base: base?.module.path ?? null,
    head: head?.module.path ?? null,
    package: (head ?? base)?.module.package ?? null,
    ...changes,
    ...(isSourceChanged !== undefined && { isSourceChanged }),
  };
}

function diffUnattributed(base: Report, head: Report, modules: Pair<WholeModule>[]): Diff["unattributed"] {
  const rows = new Matcher(unattributedOf(base), unattributedOf(head))
    .byKey(({ reason }) => reason)
    .all()
    .map((pair) => ({ reason: (pair.head ?? pair.base)?.reason ?? "", ...changesOf(pair.base, pair.head) }));
  const shift = sumOf(modules, idShiftOf);
  return [...rows, ...(shift ? [{ reason: SHIFTED_IDS, ...changesOf(null, { bytes: shift, gzip: 0 }) }] : [])].sort(
    largestChangeFirst,
  );
}

function diffPackages(base: Report, head: Report, modules: ModuleDiff[]): PackageDiff[] {
  const touched = new Set(modules.filter(({ status }) => status !== "unchanged").map((module) => module.package));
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

/** A cache knows a file by its address, so a renamed file is downloaded again even if its content is the same. */
function updateCostOf(base: Report, head: Report): Diff["updateCost"] {
  const cached = new Map(base.files.map((file) => [file.path, file]));
  const fresh = head.files.filter((file) => {
    const before = cached.get(file.path);
    return !before || !isSameContent(before, file);
  });
  return { ...totalOf(fresh), files: fresh.length, initial: totalOf(fresh.filter((file) => file.load === "initial")) };
}

/** Messages hold sizes and hashed names, so a finding is known by its code and its subject. */
function diffFindings(base: Report, head: Report, files: FileDiff[]): Diff["findings"] {
  const renamed = new Map(files.map((row) => [row.base, row.head]));
  const before = new Set(base.findings);
  const keyOf = (finding: Finding): string => {
    const file = before.has(finding) ? (renamed.get(finding.file ?? "") ?? finding.file) : finding.file;
    return `${finding.code}\n${finding.code === "polyfills" ? "" : (finding.package ?? finding.module ?? file)}`;
  };
  const matcher = new Matcher(
    base.findings,
    head.findings.map((finding) => ({ ...finding })),
  ).byKey(keyOf);
  return { added: [...matcher.head], resolved: [...matcher.base] };
}
