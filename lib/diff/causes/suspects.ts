// Sorts all bytes of two builds into the things that a change could be blamed on.
import { groupNameOf, ownerOf } from "../../report/owners";
import { REASONS } from "../../report/reasons";
import { sizesOf } from "../../report/sizes";
import type { Report, ReportFile, Sizes } from "../../report/types";
import { groupBy, unique } from "../../util/collections";
import type { Pair } from "../changes";
import { moduleOf, type WholeModule } from "../match-modules";
import type { Cause, Diff, FileDiff } from "../types";
import { type CauseEvent, loadEvent, packageEvent } from "./events";

export type Part = Sizes & { file: ReportFile };

export interface Suspect extends Pick<Cause, "name" | "label" | "kind" | "mapOnlyIn"> {
  before: Part[];
  after: Part[];
  /** Whether its own text differs; undefined where that is not known. */
  isEdited: boolean | undefined;
  /** What happened to it, beyond a change in size. */
  event?: CauseEvent;
}

const partsOf = (side: WholeModule | null): Part[] =>
  side?.places.map(({ file, module }) => ({ ...sizesOf(module), file })) ?? [];

function isEdited(group: readonly Pair<WholeModule>[]): boolean | undefined {
  if (group.some(({ base, head }) => !base || !head || base.module.hash !== head.module.hash)) return true;
  return group.every(({ base }) => base?.module.hash) ? false : undefined;
}

/** Each package, each workspace, the bundler's runtime, and each of the project's own modules. */
export function moduleSuspects(
  modules: readonly Pair<WholeModule>[],
  { packages, loadMoves }: Pick<Diff, "packages" | "loadMoves">,
): Suspect[] {
  const rows = new Map(packages.map((row) => [row.name, row]));
  const largestMoves = new Map(loadMoves.toReversed().map((move) => [move.name, move]));
  const groups = groupBy(modules, (pair) => `${ownerOf(moduleOf(pair)).kind} ${groupNameOf(moduleOf(pair))}`);

  return [...groups.values()].flatMap((group) => {
    const name = groupNameOf(moduleOf(group[0]));
    const { kind } = ownerOf(moduleOf(group[0]));
    const row = kind === "package" ? rows.get(name) : undefined;
    const event = (row && packageEvent(row)) ?? loadEvent(largestMoves.get(name));

    // Where one file of a workspace was edited, its path says more than the workspace's name.
    const edited = kind === "workspace" && !event ? group.filter((pair) => isEdited([pair])) : [];
    const isOneEdit = edited.length === 1 && edited[0].base !== null && edited[0].head !== null;
    if (isOneEdit) return group.map((pair) => suspectOf([pair], moduleOf(pair).path, "module"));
    return { ...suspectOf(group, name, kind === "own" ? "module" : kind), event };
  });
}

function suspectOf(group: readonly Pair<WholeModule>[], name: string, kind: Cause["kind"]): Suspect {
  return {
    name,
    kind,
    before: group.flatMap((pair) => partsOf(pair.base)),
    after: group.flatMap((pair) => partsOf(pair.head)),
    isEdited: isEdited(group),
  };
}

/** The files that are compared as files. */
export function fileSuspects(
  rows: readonly (Pair<ReportFile> & { row: FileDiff })[],
  isWhole: (file: ReportFile) => boolean,
): Suspect[] {
  const asParts = (file: ReportFile | null): Part[] => (file && isWhole(file) ? [{ ...sizesOf(file), file }] : []);
  return rows.map(({ base, head, row }) => ({
    name: row.head ?? row.base ?? "",
    label: row.label,
    kind: "asset",
    before: asParts(base),
    after: asParts(head),
    isEdited: row.status !== "unchanged",
    mapOnlyIn: row.mapOnlyIn,
  }));
}

/** The bytes in no module, of the files that are not compared as files. */
export function reasonSuspects(base: Report, head: Report, isWhole: (file: ReportFile) => boolean): Suspect[] {
  const [before, after] = [base, head].map(({ files }) =>
    groupBy(
      files.filter((file) => !isWhole(file)).flatMap((file) => file.unattributed.map((part) => ({ ...part, file }))),
      ({ reason }) => reason,
    ),
  );
  return unique([...before.keys(), ...after.keys()])
    .filter((reason) => reason !== REASONS.gzipFraming && reason !== REASONS.brotliFraming)
    .map((reason) => ({
      name: reason,
      kind: "unattributed",
      before: before.get(reason) ?? [],
      after: after.get(reason) ?? [],
      isEdited: undefined,
    }));
}
