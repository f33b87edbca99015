import type { ReactNode } from "react";
import { useView } from "@/lib/client/view-state";
import type { Saving } from "@/lib/graph/savings/saving";
import type { Sizes } from "@/lib/report/types";
import { formatBytes } from "@/lib/util/wording";
import styles from "./build.module.css";

/** A saving is known by what it takes off the initial load, or failing that off the whole build. */
export const amountOf = ({ initial, total }: Saving): Sizes => (initial.bytes ? initial : total);
export const scopeOf = ({ initial }: Saving): string => (initial.bytes ? "at start" : "of the total");

export function SavingAmount({ saving }: { saving: Saving }): ReactNode {
  const { metric } = useView().state;
  const amount = amountOf(saving);
  const size = amount[metric];
  return (
    <span className={`figure ${styles.saving}`}>
      {saving.isUpperBound && <small className="faint">up to </small>}
      {formatBytes(size ?? amount.gzip)}
      {/* Savings have no Brotli sizes. */}
      {size === undefined && <small className="faint"> gzip</small>}
    </span>
  );
}
