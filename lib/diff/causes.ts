import type { ImportExplainer } from "../graph/why";
import { REASONS } from "../report/reasons";
import { totalOf } from "../report/sizes";
import type { Load, Report, ReportFile, Sizes } from "../report/types";
import { groupBy } from "../util/collections";
import { listOf } from "../util/wording";
import { changesOf, type Pair } from "./changes";
import type { WholeModule } from "./match-modules";
import type { Cause, Diff, LoadMove, PackageDiff } from "./types";

type Placed = Sizes & { load: Load };

// A minifier's choice of names moves every module by a few bytes.
const NOISE_BYTES = 20;
const NOISE_SHARE = 0.005;
const SMALLEST_REASON = 200;
const EXPLAINED_CAUSES = 20;

const placesOf = (side: WholeModule | null): Placed[] =>
  side?.places.map(({ file, module }) => ({ bytes: module.bytes, gzip: module.gzip, load: file.load })) ?? [];
const initialOf = (parts: Placed[]): Sizes => totalOf(parts.filter(({ load }) => load === "initial"));
const loadOf = (side: WholeModule | null): Load | undefined =>
  (["initial", "async", "unknown"] as const).find((load) => side?.places.some(({ file }) => file.load === load));
const nameOf = ({ base, head }: Pair<WholeModule>): string =>
  (head ?? base)?.module.package ?? (head ?? base)?.module.path ?? "";

export function findLoadMoves(modules: readonly Pair<WholeModule>[]): LoadMove[] {
  const moved = modules.filter(({ base, head }) => [loadOf(base), loadOf(head)].sort().join() === "async,initial");
  return [...groupBy(moved, (pair) => `${loadOf(pair.head)} ${nameOf(pair)}`).values()]
    .map((group) => ({
      name: nameOf(group[0]),
      from: loadOf(group[0].base) ?? "unknown",
      to: loadOf(group[0].head) ?? "unknown",
      ...totalOf(group.flatMap(({ head }) => head ?? [])),
    }))
    .sort((a, b) => b.bytes - a.bytes);
}

function packageEvent({ versions, copies }: PackageDiff): string | null {
  if (copies.base && copies.delta > 0) return `now ships ${copies.head} times`;
  if (copies.head && copies.delta < 0) return `now ships ${copies.head === 1 ? "once" : `${copies.head} times`}`;
  return versions.base.length && versions.head.length && versions.base.join() !== versions.head.join()
    ? `went from ${listOf(versions.base)} to ${listOf(versions.head)}`
    : null;
}

type Facts = Pick<Diff, "metric" | "files" | "packages" | "loadMoves" | "initial">;

/** Sorts the whole change into packages, own modules, assets and reasons, the dearest first. */
export function findCauses(
  base: Report,
  head: Report,
  modules: readonly Pair<WholeModule>[],
  diff: Facts,
  explainer: ImportExplainer | null,
): Cause[] {
  const causes: Cause[] = [];
  const add = (
    name: string,
    kind: Cause["kind"],
    before: Placed[],
    after: Placed[],
    event: string | null,
    isEdited: boolean,
  ): void => {
    const changes = changesOf(totalOf(before), totalOf(after));
    const initial = changesOf(diff.initial && initialOf(before), diff.initial && initialOf(after));
    const size = Math.max(Math.abs(changes.bytes.delta), Math.abs(initial.bytes.delta));
    const isReal =
      event !== null ||
      isEdited ||
      !before.length ||
      !after.length ||
      size > Math.max(NOISE_BYTES, changes.bytes.base * NOISE_SHARE);
    if (!isReal || !(size || event) || (kind === "unattributed" && size < SMALLEST_REASON)) return;
    const happened = !before.length
      ? "is new"
      : !after.length
        ? "is gone"
        : (event ?? (changes.bytes.delta > 0 ? "grew" : changes.bytes.delta ? "shrank" : "loads at another time"));
    causes.push({
      name,
      kind,
      event: happened,
      ...changes,
      initial: { bytes: initial.bytes.delta, gzip: initial.gzip.delta },
      importers: [],
    });
  };

  const packages = new Map(diff.packages.map((row) => [row.name, row]));
  const moves = new Map(diff.loadMoves.toReversed().map((move) => [move.name, move]));
  for (const group of groupBy(
    modules,
    (pair) => `${Boolean((pair.head ?? pair.base)?.module.package)} ${nameOf(pair)}`,
  ).values()) {
    const name = nameOf(group[0]);
    const row = (group[0].head ?? group[0].base)?.module.package ? packages.get(name) : undefined;
    const move = moves.get(name);
    const event =
      (row && packageEvent(row)) ??
      (move ? (move.to === "initial" ? "now loads at start" : "now loads on demand") : null);
    const isEdited = group.some((pair) => pair.base?.module.hash !== pair.head?.module.hash);
    add(
      name,
      row ? "package" : "module",
      group.flatMap((pair) => placesOf(pair.base)),
      group.flatMap((pair) => placesOf(pair.head)),
      event,
      isEdited,
    );
  }

  const [baseFiles, headFiles] = [base, head].map((report) => new Map(report.files.map((file) => [file.path, file])));
  const isOpaque = (file: ReportFile): boolean => !file.modules.length;
  for (const row of diff.files) {
    const [before, after] = [baseFiles.get(row.base ?? ""), headFiles.get(row.head ?? "")].map((file) =>
      file && isOpaque(file) ? [file] : [],
    );
    add(row.head ?? row.base ?? "", "asset", before, after, null, row.status !== "unchanged");
  }
  const reasonsOf = (report: Report): Map<string, Placed[]> =>
    groupBy(
      report.files.flatMap((file) =>
        isOpaque(file) ? [] : file.unattributed.map((part) => ({ ...part, load: file.load })),
      ),
      ({ reason }) => reason,
    );
  const [baseReasons, headReasons] = [reasonsOf(base), reasonsOf(head)];
  for (const reason of new Set([...baseReasons.keys(), ...headReasons.keys()])) {
    if (reason !== REASONS.gzipFraming)
      add(reason, "unattributed", baseReasons.get(reason) ?? [], headReasons.get(reason) ?? [], null, false);
  }

  const weight = (cause: Cause): number =>
    Math.max(Math.abs(cause[diff.metric].delta), Math.abs(cause.initial[diff.metric]));
  causes.sort((a, b) => weight(b) - weight(a));
  for (const cause of causes.slice(0, EXPLAINED_CAUSES)) {
    const hasCome = cause.bytes.head > 0 && (cause.bytes.delta > 0 || cause.initial.bytes > 0);
    if (explainer && hasCome && (cause.kind === "package" || (cause.kind === "module" && cause.event !== "grew")))
      cause.importers = explainer.why(cause.name).importers.map(({ path }) => path);
  }
  return causes;
}
