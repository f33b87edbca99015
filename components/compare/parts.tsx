import type { ComponentProps, ReactNode } from "react";
import { type CompareChange, compareQuery } from "@/lib/client/compare-state";
import { onPlainClick } from "@/lib/client/on-plain-click";
import { changeIn } from "@/lib/diff/changes";
import type { Changes, ModuleDiff } from "@/lib/diff/types";
import type { Metric } from "@/lib/report/types";
import { formatBytes, formatDelta } from "@/lib/util/wording";
import { Badge, type Tone } from "../ui/marks";
import { WithSigns } from "../ui/signs";
import type { Column } from "../ui/table";
import styles from "./compare.module.css";
import { useComparison } from "./comparison";

const TONES: Record<ModuleDiff["status"], Tone> = {
  added: "bad",
  removed: "good",
  changed: "warn",
  moved: "accent",
  unchanged: "neutral",
};

export const StatusBadge = ({ status }: { status: ModuleDiff["status"] }): ReactNode => (
  <Badge tone={TONES[status]}>{status}</Badge>
);

export function Delta({ bytes }: { bytes: number }): ReactNode {
  if (!bytes) return <span className="figure faint">0 B</span>;
  return <span className={`figure ${bytes > 0 ? styles.worse : styles.better}`}>{formatDelta(bytes)}</span>;
}

export const BeforeAndAfter = ({ base, head }: { base: number; head: number }): ReactNode => (
  <WithSigns text={`${formatBytes(base)} → ${formatBytes(head)}`} />
);

export function CompareLink({ to, className = "", children }: { to: CompareChange } & ComponentProps<"a">): ReactNode {
  const { state, change } = useComparison();
  return (
    <a
      href={compareQuery({ ...state, ...to })}
      className={`${styles.link} ${className}`}
      onClick={onPlainClick(() => change(to))}
    >
      {children}
    </a>
  );
}

export function changeColumns<Row extends Changes>(metric: Metric): Column<Row>[] {
  const side = (key: "base" | "head", label: string): Column<Row> => ({
    key,
    label,
    shape: "number",
    value: (row) => changeIn(row, metric)[key],
    cell: (row) => (
      <span className="faint">{changeIn(row, metric)[key] ? formatBytes(changeIn(row, metric)[key]) : "–"}</span>
    ),
  });
  return [
    side("base", "Before"),
    side("head", "After"),
    {
      key: "delta",
      label: "Change",
      shape: "number",
      value: (row) => changeIn(row, metric).delta,
      cell: (row) => <Delta bytes={changeIn(row, metric).delta} />,
    },
  ];
}
