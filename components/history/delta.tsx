import type { ReactNode } from "react";
import { formatDelta } from "@/lib/util/wording";
import styles from "./history.module.css";

export function Delta({ bytes }: { bytes: number }): ReactNode {
  if (!bytes) return <span className="figure faint">0 B</span>;
  return <span className={`figure ${bytes > 0 ? styles.worse : styles.better}`}>{formatDelta(bytes)}</span>;
}
