import type { HistoryBuild } from "@/lib/api/history-schemas";

/** A build's place in the chart. */
export interface Step {
  build: HistoryBuild;
  /** Builds are spaced evenly, as they come in bursts. */
  index: number;
  /** Null is a gap: the build lacks what is followed, or cannot tell its size. */
  value: number | null;
  /** The one before it on its label's line. */
  previous: Step | undefined;
}

export function stepsOf(builds: readonly HistoryBuild[], valueOf: (build: HistoryBuild) => number | null): Step[] {
  const lastOfLabel = new Map<string | null, Step>();
  return builds.map((build, index) => {
    const step = { build, index, value: valueOf(build), previous: lastOfLabel.get(build.label) };
    lastOfLabel.set(build.label, step);
    return step;
  });
}

/** Null at the start of a line, and beside a gap. */
export function riseOf({ value, previous }: Step): number | null {
  const before = previous?.value ?? null;
  return value === null || before === null ? null : value - before;
}
