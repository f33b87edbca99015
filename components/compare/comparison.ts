import { createContext, use } from "react";
import type { CompareChange, CompareState } from "@/lib/client/compare-state";
import type { OpenBuild } from "@/lib/client/open-build";
import type { Tints } from "@/lib/client/package-tints";
import type { Diff } from "@/lib/diff/types";
import type { Metric } from "@/lib/report/types";

export interface Comparison {
  base: OpenBuild;
  head: OpenBuild;
  diff: Diff;
  metric: Metric;
  /** The colours that packages have in the later build. */
  tints: Tints;
  state: CompareState;
  change(change: CompareChange): void;
}

export const ComparisonContext = createContext<Comparison | null>(null);

export function useComparison(): Comparison {
  const comparison = use(ComparisonContext);
  if (!comparison) throw new Error("useComparison needs a ComparisonContext above it.");
  return comparison;
}
