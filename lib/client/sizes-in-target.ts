import type { BuildInfo } from "../api/schemas";

type BuildSizes = Pick<BuildInfo, "totals" | "initial">;

/** A build's sizes in one target, or in its default one. They are null if it lacks that target. */
export function sizesInTarget(build: BuildInfo, target: string | null): BuildSizes {
  if (target === null) return build;
  return build.targets.find(({ name }) => name === target) ?? { totals: null, initial: null };
}
