import type { ImportExplainer } from "../graph/why";
import type { Finding, Report } from "../report/types";
import type { Diff } from "./types";

export interface Breach {
  /** The same for one check on one subject from build to build, so that it can be accepted. */
  id: string;
  rule: "budget" | "banned-package" | "finding";
  /** Which of a budget's limits it is past. */
  limit?: "max" | "maxGrowth";
  /** Of its subject, in the budget's metric. */
  size: number;
  /** Against the baseline, where that is known. */
  growth: number | null;
  /** What was exceeded, by how much, and the cause. */
  message: string;
}

export interface PolicyResult {
  breaches: Breach[];
  /** Budgets that could not be checked, and why. They fail nothing. */
  unchecked: string[];
}

export interface CheckedBuild {
  report: Report;
  /** Against its baseline, if it has one. */
  diff: Diff | null;
  explainer: ImportExplainer | null;
  /** Findings from outside the report, such as those of a federation. An `info` says what could not be checked. */
  moreFindings?: Finding[];
}
