import type { Importers } from "../../graph/importers";
import { sizeIn, totalOf } from "../../report/sizes";
import type { Metric, Report, ReportFile } from "../../report/types";
import { changeIn, changeOf, type Pair } from "../changes";
import type { WholeModule } from "../match-modules";
import type { Cause, Change, Diff, FileDiff } from "../types";
import { ADDED, type CauseEvent, REMOVED, sizeEvent } from "./events";
import { type ShareChange, shareChangeOf } from "./share-change";
import { fileSuspects, moduleSuspects, type Part, reasonSuspects, type Suspect } from "./suspects";

export interface Evidence extends Pick<Diff, "metric" | "files" | "packages" | "loadMoves" | "initial"> {
  base: Report;
  head: Report;
  /** Without those in the files that are compared whole. */
  comparableModules: readonly Pair<WholeModule>[];
  comparedWhole: ReadonlySet<ReportFile>;
}

type Figures = Pick<Cause, "bytes" | "gzip" | "brotli" | "initial" | "isGzipEstimated" | "isBrotliEstimated">;

// A minifier's choice of names moves every module by a few bytes.
const NOISE_BYTES = 20;
const NOISE_SHARE = 0.005;
// Where the source is known to be the same, more is put down to that: a much-used name may get a second letter.
const RENAMING_SHARE = 0.03;
const RENAMING_BYTES = 500;
const SMALLEST_REASON = 200;
const EXPLAINED_CAUSES = 20;

/** Sorts the whole change into packages, workspaces, own modules, files and reasons, the dearest first. */
export function findCauses(evidence: Evidence, explainer: Importers | null): Cause[] {
  const rows = new Map(evidence.files.map((row) => [row.head, row]));
  const causes = suspectsIn(evidence).flatMap((suspect) => {
    const figures = figuresOf(suspect, evidence, rows);
    return isToBlame(suspect, figures, evidence) ? causeOf(suspect, figures) : [];
  });
  causes.sort(dearestFirst(evidence.metric));
  for (const cause of causes.slice(0, EXPLAINED_CAUSES).filter(needsImporters)) {
    cause.importers = explainer?.importersOf(cause.name).map(({ path }) => path) ?? [];
  }
  return causes;
}

function suspectsIn(evidence: Evidence): Suspect[] {
  const { base, head } = evidence;
  const [baseFiles, headFiles] = [base, head].map(({ files }) => new Map(files.map((file) => [file.path, file])));
  const pairs = evidence.files.map((row) => ({
    row,
    base: baseFiles.get(row.base ?? "") ?? null,
    head: headFiles.get(row.head ?? "") ?? null,
  }));
  const isWhole = (file: ReportFile): boolean => !file.modules.length || evidence.comparedWhole.has(file);
  return [
    ...moduleSuspects(evidence.comparableModules, evidence),
    ...fileSuspects(pairs, isWhole),
    ...reasonSuspects(base, head, isWhole),
  ];
}

function causeOf(suspect: Suspect, figures: Figures): Cause {
  const { name, label, kind, mapOnlyIn } = suspect;
  return {
    name,
    ...(label && { label }),
    kind,
    ...eventOf(suspect, figures),
    ...figures,
    ...(mapOnlyIn && { mapOnlyIn }),
    importers: [],
  };
}

/** `rows` are the files' changes, by their paths in the head. */
function figuresOf(suspect: Suspect, evidence: Evidence, rows: ReadonlyMap<string | null, FileDiff>): Figures {
  const { before, after, isEdited } = suspect;
  const [initialBefore, initialAfter] = [before, after].map((parts) =>
    evidence.initial ? parts.filter(({ file }) => file.load === "initial") : [],
  );
  const changeBetween = (from: Part[], to: Part[], metric: Metric): ShareChange => {
    // A file's compressed size is no share, and a build without gzip sizes has none to move.
    if (metric === "bytes" || suspect.kind === "asset" || evidence.metric === "bytes")
      return { delta: sizeIn(totalOf(to), metric) - sizeIn(totalOf(from), metric), isEstimated: false };
    return shareChangeOf(metric, from, to, isEdited, (file) => rows.get(file.path)?.[metric]?.delta ?? 0);
  };
  const figuresIn = (metric: Metric): { total: Change; initial: number; isEstimated: boolean } => {
    const base = sizeIn(totalOf(before), metric);
    const [total, initial] = [changeBetween(before, after, metric), changeBetween(initialBefore, initialAfter, metric)];
    const isEstimated = total.isEstimated || initial.isEstimated;
    return { total: changeOf(base, base + total.delta), initial: initial.delta, isEstimated };
  };
  const [bytes, gzip] = [figuresIn("bytes"), figuresIn("gzip")];
  const brotli = evidence.head.totals.brotli === undefined ? null : figuresIn("brotli");
  return {
    bytes: bytes.total,
    gzip: gzip.total,
    ...(brotli && { brotli: brotli.total }),
    initial: { bytes: bytes.initial, gzip: gzip.initial, ...(brotli && { brotli: brotli.initial }) },
    ...(gzip.isEstimated && { isGzipEstimated: true }),
    ...(brotli?.isEstimated && { isBrotliEstimated: true }),
  };
}

export function dearestFirst(metric: Metric): (a: Cause, b: Cause) => number {
  const weightOf = (cause: Cause): number =>
    Math.max(Math.abs(changeIn(cause, metric).delta), Math.abs(sizeIn(cause.initial, metric)));
  return (a, b) => weightOf(b) - weightOf(a);
}

function isToBlame(suspect: Suspect, { bytes, gzip, initial }: Figures, { metric }: Evidence): boolean {
  const size = Math.max(Math.abs(bytes.delta), Math.abs(initial.bytes));
  if (suspect.event) return true;
  if (suspect.kind === "unattributed" && size < SMALLEST_REASON) return false;
  if (!suspect.before.length || !suspect.after.length) return size > 0;
  if (suspect.isEdited) return size > 0 || (metric === "gzip" && Math.abs(gzip.delta) >= SMALLEST_REASON);

  const renaming = suspect.isEdited === false ? Math.min(bytes.base * RENAMING_SHARE, RENAMING_BYTES) : 0;
  return size > Math.max(NOISE_BYTES, bytes.base * NOISE_SHARE, renaming);
}

function eventOf({ before, after, event }: Suspect, figures: Figures): CauseEvent {
  if (!before.length) return ADDED;
  if (!after.length) return REMOVED;
  return event ?? sizeEvent(figures);
}

/** Who imports a module is of interest when it arrives, but not when it was only edited. */
function needsImporters({ kind, change, bytes, initial }: Cause): boolean {
  const hasCome = bytes.head > 0 && (bytes.delta > 0 || initial.bytes > 0);
  if (kind === "package") return hasCome;
  return hasCome && (kind === "module" || kind === "workspace") && (change === "added" || change === "load");
}
