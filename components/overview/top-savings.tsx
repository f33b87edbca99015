import { type ReactNode, useEffect, useState } from "react";
import { useBuild } from "@/lib/client/open-build";
import { hasCode, useCodeAnalysis, useCodeProgress } from "@/lib/client/use-code-analysis";
import { goTo } from "@/lib/client/view-state";
import type { Saving } from "@/lib/graph/savings/saving";
import { sumOf } from "@/lib/util/collections";
import { formatBytes, formatCount } from "@/lib/util/wording";
import { SavingAmount, scopeOf } from "../build/saving-amount";
import { ViewLink } from "../build/view-link";
import { Button } from "../ui/button";
import { ErrorText, ProgressBar } from "../ui/notice";
import { Card } from "../ui/surfaces";
import styles from "./overview.module.css";

const SHOWN = 3;
/** The page has drawn itself by then, and whoever only passes through on the way to the treemap has left. */
const START_DELAY_MS = 1000;
/** Parsing more than this takes many seconds and much memory, which a glance at the overview should not cost. */
const MOST_BYTES_PARSED_UNASKED = 8_000_000;
const NONE_BUT_GAPS = "Nothing worth cutting was found, but some of the code could not be followed.";

export const TopSavings = (): ReactNode => hasCode(useBuild()) && <SavingsCard />;

function SavingsCard(): ReactNode {
  const build = useBuild();
  const scriptBytes = sumOf(build.report.files, ({ kind, bytes }) => (kind === "asset" || kind === "css" ? 0 : bytes));
  const mustBeAsked = scriptBytes > MOST_BYTES_PARSED_UNASKED;
  const [isWanted, setIsWanted] = useState(false);
  useEffect(() => {
    if (mustBeAsked) return;
    const timer = setTimeout(() => setIsWanted(true), START_DELAY_MS);
    return () => clearTimeout(timer);
  }, [mustBeAsked]);
  const { data, error, isFetching } = useCodeAnalysis(build, isWanted);
  const progress = useCodeProgress(build);

  const content = (): ReactNode => {
    if (data?.savings.length) return <SavingTiles savings={data.savings.slice(0, SHOWN)} />;
    let status: ReactNode = <ProgressBar done={progress?.done} text="Following the code…" />;
    if (data) status = <p className="faint">{data.gaps.length ? NONE_BUT_GAPS : "Nothing worth cutting was found."}</p>;
    else if (error) status = <ErrorText error={error} />;
    else if (mustBeAsked && !isFetching)
      status = <Button onClick={() => setIsWanted(true)}>Look through {formatBytes(scriptBytes)} of code</Button>;
    return <div className={styles.status}>{status}</div>;
  };
  return (
    <Card
      title="Top savings"
      actions={
        <ViewLink to={goTo("savings")} className="faint">
          {data && data.savings.length > SHOWN ? `All ${formatCount(data.savings.length)}` : "Details"}
        </ViewLink>
      }
    >
      {content()}
    </Card>
  );
}

function SavingTiles({ savings }: { savings: Saving[] }): ReactNode {
  return (
    <ol className={styles.savings}>
      {savings.map((saving, index) => (
        <li key={index}>
          <ViewLink to={goTo("savings")} title={saving.advice}>
            <span>
              <SavingAmount saving={saving} /> <span className="faint">{scopeOf(saving)}</span>
            </span>
            <span className="wrap">{saving.title}</span>
          </ViewLink>
        </li>
      ))}
    </ol>
  );
}
