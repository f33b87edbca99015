import type { Finding, Load, Metric, Sizes } from "../report/types";

export interface Change {
  base: number;
  head: number;
  delta: number;
}
export interface Changes {
  bytes: Change;
  gzip: Change;
  /** Where both builds have Brotli sizes. */
  brotli?: Change;
}
export type Status = "added" | "removed" | "changed" | "unchanged";

export interface FileDiff extends Changes {
  status: Status;
  base: string | null;
  head: string | null;
  label?: string;
  /** For an added file, the base's file that most of it was in; for a removed one, the head's file that took it. */
  splitFrom?: string;
  mergedInto?: string;
  /** For an asset that is named by its hash, its source file. */
  asset?: string;
  /** Only this build has its map, so it is compared as a file. */
  mapOnlyIn?: "base" | "head";
}

export interface ModuleDiff extends Changes {
  status: Status | "moved";
  base: string | null;
  head: string | null;
  package: string | null;
  workspace?: string;
  isRuntime?: boolean;
  /** It is in a file that has a map in one build only, so its row shows what is known of it and not what changed. */
  isMapOneSided?: boolean;
  /** Its original text differs, as opposed to only what was made of it. Absent where a map has no text. */
  isSourceChanged?: boolean;
}

/** A package, a workspace or the bundler's runtime. */
export interface GroupDiff extends Changes {
  name: string;
  status: Status;
  /** That of one of its modules. */
  isMapOneSided?: boolean;
}

export interface PackageDiff extends GroupDiff {
  versions: { base: string[]; head: string[] };
  copies: Change;
}

export const CAUSE_KINDS = ["package", "workspace", "runtime", "module", "asset", "unattributed"] as const;
/** `changed` is for a cause whose figures disagree in sign. */
export const CAUSE_CHANGES = ["added", "removed", "grew", "shrank", "changed", "version", "copies", "load"] as const;

/** Something that accounts for part of the change. An `asset` is any file that is compared as a file. */
export interface Cause extends Changes {
  name: string;
  kind: (typeof CAUSE_KINDS)[number];
  change: (typeof CAUSE_CHANGES)[number];
  /** A file's label. */
  label?: string;
  /** The same in words, as in "is new" or "went from 1.0.0 to 2.0.0". */
  event: string;
  /** Its part of the change to the initial load. */
  initial: Sizes;
  /** Its gzip share moved because of other modules, so its gzip change is worked out from its raw change. */
  isGzipEstimated?: boolean;
  isBrotliEstimated?: boolean;
  mapOnlyIn?: FileDiff["mapOnlyIn"];
  importers: string[];
}

export interface LoadMove extends Sizes {
  /** A package, a workspace, or one of the project's own modules. */
  name: string;
  from: Load;
  to: Load;
}

/** A change in transferred or unused bytes. The total and the initial load have no name. */
export interface MeasuredChange extends Change {
  type: "total" | "initial" | "entry" | "file" | "package";
  name: string;
  metric: "transferred" | "unused";
}

export const UPDATE_KINDS = ["module", "package", "file"] as const;
/** `edited` is known from the source's text, and `changed` only from what was made of it. */
export const UPDATE_CHANGES = ["edited", "added", "removed", "changed", "moved", "renamed"] as const;

/** An edit that forces a download. Its sizes are of its files and of all that are renamed after them, so causes overlap. */
export interface UpdateCause extends Sizes {
  name: string;
  label?: string;
  kind: (typeof UPDATE_KINDS)[number];
  change: (typeof UPDATE_CHANGES)[number];
  /** The head's files that it changed itself. */
  files: string[];
}

/** What someone who has all of the base cached must download of the head. */
export interface UpdateCost extends Sizes {
  files: number;
  initial: Sizes;
  /** False for a server's files, which nobody caches. Then the figures mean nothing, and the lists are empty. */
  isDownloaded: boolean;
  /** The dearest first. */
  causes: UpdateCause[];
  /** The files that differ only in other files' hashed names, and their size. */
  renamedOnly: string[];
  cascade: Sizes;
  /** The files that differ in more than that, though all of their sources are the same. */
  sameSources: string[];
  /** How to keep most of `renamedOnly` cached, where that is worth doing and the bundler has a way. */
  cure: string | null;
}

export interface Diff {
  /** The change and its main cause, in a sentence or two. */
  verdict: string;
  /** What the verdict and the order of causes go by: gzip, unless a build has no gzip sizes or Brotli was asked for. */
  metric: Metric;
  totals: Changes;
  initial: Changes | null;
  entries: (Changes & { name: string; status: Status })[];
  updateCost: UpdateCost;
  causes: Cause[];
  loadMoves: LoadMove[];
  files: FileDiff[];
  modules: ModuleDiff[];
  unattributed: (Changes & { reason: string })[];
  packages: PackageDiff[];
  workspaces: GroupDiff[];
  /** Null if neither build has any that a map names. */
  runtime: GroupDiff | null;
  /** Only where both builds were measured, or have coverage. */
  measured?: MeasuredChange[];
  findings: { added: Finding[]; resolved: Finding[] };
}
