import type { Finding, Load, Metric, Sizes } from "../report/types";

export interface Change {
  base: number;
  head: number;
  delta: number;
}
export type Changes = Record<Metric, Change>;
export type Status = "added" | "removed" | "changed" | "unchanged";

export interface FileDiff extends Changes {
  status: Status;
  base: string | null;
  head: string | null;
  /** For an added file, the base's file that most of it was in; for a removed one, the head's file that took it. */
  splitFrom?: string;
  mergedInto?: string;
}

export interface ModuleDiff extends Changes {
  status: Status | "moved";
  base: string | null;
  head: string | null;
  package: string | null;
  /** Its original text differs, as opposed to only what was made of it. Absent where a map has no text. */
  isSourceChanged?: boolean;
}

export interface PackageDiff extends Changes {
  name: string;
  status: Status;
  versions: { base: string[]; head: string[] };
  copies: Change;
}

/** A package, module, asset or reason that accounts for part of the change. */
export interface Cause extends Changes {
  name: string;
  kind: "package" | "module" | "asset" | "unattributed";
  /** What happened to it, as in "is new" or "went from 1.0.0 to 2.0.0". */
  event: string;
  /** Its part of the change to the initial load. */
  initial: Sizes;
  importers: string[];
}

export interface LoadMove extends Sizes {
  /** A package, or one of the project's own modules. */
  name: string;
  from: Load;
  to: Load;
}

export interface Diff {
  /** The change and its main cause, in a sentence or two. */
  verdict: string;
  /** What the verdict and the order of causes go by: gzip, unless a build has no gzip sizes. */
  metric: Metric;
  totals: Changes;
  initial: Changes | null;
  entries: (Changes & { name: string; status: Status })[];
  /** What someone who has all of the base cached must download of the head. */
  updateCost: Sizes & { files: number; initial: Sizes };
  causes: Cause[];
  loadMoves: LoadMove[];
  files: FileDiff[];
  modules: ModuleDiff[];
  unattributed: (Changes & { reason: string })[];
  packages: PackageDiff[];
  findings: { added: Finding[]; resolved: Finding[] };
}
