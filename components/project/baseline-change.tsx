import Link from "next/link";
import type { ReactNode } from "react";
import type { ListedBuild } from "@/lib/api/history-schemas";
import { compareQuery } from "@/lib/client/compare-state";
import type { ProjectState } from "@/lib/client/project-state";
import type { Change } from "@/lib/diff/types";
import { formatDelta } from "@/lib/util/wording";
import { Delta } from "../history/delta";
import type { Column } from "../ui/table";
import styles from "./project.module.css";

/** Which size the change is of. The list follows the chart's switches. */
type Measure = Pick<ProjectState, "target" | "size" | "metric">;

const HEADINGS: Record<Measure["size"], Record<Measure["metric"], string>> = {
  totals: { bytes: "Size change", gzip: "Gzip change" },
  initial: { bytes: "Initial change", gzip: "Initial gzip change" },
};

function changeOf({ baseline }: ListedBuild, { target, size, metric }: Measure): Change | null {
  const ofTarget = target === null ? baseline : baseline?.targets.find(({ name }) => name === target);
  const changes = ofTarget?.[size];
  if (!changes) return null;
  // A build that was only estimated has 0 for its gzip sizes.
  const isUnmeasured = (side: "base" | "head"): boolean => changes.bytes[side] > 0 && changes[metric][side] === 0;
  return isUnmeasured("base") || isUnmeasured("head") ? null : changes[metric];
}

function BaselineChange({ build, measure }: { build: ListedBuild; measure: Measure }): ReactNode {
  const { baseline } = build;
  const { target, metric } = measure;
  const hasTarget = ({ targets }: ListedBuild): boolean => targets.some(({ name, error }) => name === target && !error);
  if (build.status !== "ready" || (target !== null && !hasTarget(build))) return <span className="faint">–</span>;
  if (!baseline) return <span className="faint">no baseline</span>;

  const change = changeOf(build, measure);
  if (!change && target !== null && !baseline.build.isOutdated && !hasTarget(baseline.build))
    return <span className="faint">new target</span>;
  return (
    <Link
      prefetch={false}
      className={styles.change}
      href={`/compare${compareQuery({ base: baseline.build.id, head: build.id, target, metric })}`}
      title={baseline.reason}
      aria-label={`${change ? formatDelta(change.delta) : "Compare"}. ${baseline.reason}`}
    >
      {change ? <Delta bytes={change.delta} /> : "Compare"}
    </Link>
  );
}

/** Each build's change from the baseline of its CI summary, leading to that comparison. */
export function changeColumn(measure: Measure): Column<ListedBuild> {
  return {
    key: "change",
    label: HEADINGS[measure.size][measure.metric],
    shape: "number",
    isEssential: true,
    value: (build) => changeOf(build, measure)?.delta ?? null,
    cell: (build) => <BaselineChange build={build} measure={measure} />,
  };
}
