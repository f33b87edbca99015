import type { PolicyResult } from "../diff/check-policy";
import type { ImportGraph } from "../graph/import-graph";
import type { Report } from "../report/types";

export interface StandaloneBuild {
  name: string;
  report: Report;
  imports?: ImportGraph;
}

export interface StandaloneComparison {
  base: StandaloneBuild;
  head: StandaloneBuild;
  checked: PolicyResult;
}

/** What a file of `analyze --html` or `diff --html` holds. */
export type StandaloneData = StandaloneBuild | StandaloneComparison;
