import type { Importers } from "../../graph/importers";
import { totalOf } from "../../report/sizes";
import type { Report, ReportFile } from "../../report/types";
import { changeOf, type Pair } from "../changes";
import type { WholeModule } from "../match-modules";
import type { Cause, Diff } from "../types";
import { ADDED, type CauseEvent, REMOVED, sizeEvent } from "./events";
import { type GzipChange, gzipChangeOf } from "./gzip-change";
import { fileSuspects, moduleSuspects, type Part, reasonSuspects, type Suspect } from "./suspects";

export interface Evidence extends Pick<Diff, "metric" | "files" | "packages" | "loadMoves" | "initial"> {
  base: Report;
  head: Report;
  /** Without those in the files that are compared whole. */
  comparableModules: readonly Pair<WholeModule>[];
  comparedWhole: ReadonlySet<ReportFile>;
}

type Figures = Pick<Cause, "bytes" | "gzip" | "initial" | "isGzipEstimated">;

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
  const { base, head, metric } = evidence;
  const [baseFiles, headFiles] = [base, head].map(({ files }) => new Map(files.map((file) => [file.path, file])));
  const rows = evidence.files.map((row) => ({
    row,
    base: baseFiles.get(row.base ?? "") ?? null,
    head: headFiles.get(row.head ?? "") ?? null,
  }));
  const fileDeltas = new Map(rows.map((pair) => [pair.head, pair.row.gzip.delta]));
  const isWhole = (file: ReportFile): boolean => !file.modules.length || evidence.comparedWhole.has(file);

  const causes: Cause[] = [];
  for (const suspect of [
    ...moduleSuspects(evidence.comparableModules, evidence),
    ...fileSuspects(rows, isWhole),
    ...reasonSuspects(base, head, isWhole),
  ]) {
    const figures = figuresOf(suspect, evidence, (file) => fileDeltas.get(file) ?? 0);
    if (!isToBlame(suspect, figures, evidence)) continue;
    const { name, kind, mapOnlyIn } = suspect;
    causes.push({
      name,
      kind,
      ...eventOf(suspect, figures),
      ...figures,
      ...(mapOnlyIn && { mapOnlyIn }),
      importers: [],
    });
  }

  const weightOf = (cause: Cause): number => Math.max(Math.abs(cause[metric].delta), Math.abs(cause.initial[metric]));
  causes.sort((a, b) => weightOf(b) - weightOf(a));
  for (const cause of causes.slice(0, EXPLAINED_CAUSES).filter(needsImporters)) {
    cause.importers = explainer?.importersOf(cause.name).map(({ path }) => path) ?? [];
  }
  return causes;
}

function figuresOf(suspect: Suspect, evidence: Evidence, fileDeltaOf: (file: ReportFile) => number): Figures {
  const { before, after, isEdited } = suspect;
  const gzipChange = (from: Part[], to: Part[]): GzipChange => {
    // A file's gzip size is no share, and a build without gzip sizes has none to move.
    const isExact = suspect.kind === "asset" || evidence.metric !== "gzip";
    if (isExact) return { delta: totalOf(to).gzip - totalOf(from).gzip, isEstimated: false };
    return gzipChangeOf(from, to, isEdited, fileDeltaOf);
  };
  const [initialBefore, initialAfter] = [before, after].map((parts) =>
    evidence.initial ? parts.filter(({ file }) => file.load === "initial") : [],
  );
  const base = totalOf(before);
  const gzip = gzipChange(before, after);
  const initialGzip = gzipChange(initialBefore, initialAfter);
  return {
    bytes: changeOf(base.bytes, totalOf(after).bytes),
    gzip: changeOf(base.gzip, base.gzip + gzip.delta),
    initial: { bytes: totalOf(initialAfter).bytes - totalOf(initialBefore).bytes, gzip: initialGzip.delta },
    ...((gzip.isEstimated || initialGzip.isEstimated) && { isGzipEstimated: true }),
  };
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
