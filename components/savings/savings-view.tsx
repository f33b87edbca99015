import type { ReactNode } from "react";
import { useBuild } from "@/lib/client/open-build";
import { useView } from "@/lib/client/view-state";
import type { CodeAnalysis } from "@/lib/graph/savings/saving";
import { sizeIn, totalOf } from "@/lib/report/sizes";
import { formatBytes, formatCount, formatShare, plural } from "@/lib/util/wording";
import { AddCoverage } from "../build/add-coverage";
import { AwaitCode } from "../build/await-code";
import { amountOf } from "../build/saving-amount";
import { Figure, Figures } from "../ui/marks";
import { Notice } from "../ui/notice";
import { SomeOf, useShowMore } from "../ui/show-more";
import { Card, Padded, Page } from "../ui/surfaces";
import { SavingRow } from "./saving-row";
import styles from "./savings.module.css";

const SHOWN_SAVINGS = 50;
const SHOWN_GAPS = 5;

export default function SavingsView(): ReactNode {
  return (
    <Page>
      <AwaitCode>{(analysis) => <Savings analysis={analysis} />}</AwaitCode>
    </Page>
  );
}

function Savings({ analysis: { savings, gaps } }: { analysis: CodeAnalysis }): ReactNode {
  const { report } = useBuild();
  const hasCoverage = report.files.some(({ modules }) => modules.some(({ unusedBytes }) => unusedBytes !== undefined));
  const largest = savings.reduce((most, saving) => Math.max(most, amountOf(saving).bytes), 0);
  const [shown, more] = useShowMore(savings, SHOWN_SAVINGS);
  return (
    <>
      {savings.length > 0 && <Headline savings={savings} />}
      <Card
        title="What to cut"
        note="Ranked by gzip size. No byte is counted twice."
        actions={!hasCoverage && <AddCoverage />}
      >
        {savings.length ? (
          <ol aria-label="Savings" className={styles.list}>
            {shown.map((saving, index) => (
              <SavingRow key={index} saving={saving} largest={largest} />
            ))}
          </ol>
        ) : (
          <Notice title="Nothing worth cutting was found">
            To try a change of your own, select a module or package and mark it as removed or lazy.
          </Notice>
        )}
        {more && <div className={styles.more}>{more}</div>}
      </Card>
      {gaps.length > 0 && (
        <Card title="Code that could not be followed">
          <Padded>
            <SomeOf items={gaps} limit={SHOWN_GAPS}>
              {({ message }) => (
                <p key={message} className="wrap">
                  {message}
                </p>
              )}
            </SomeOf>
          </Padded>
        </Card>
      )}
    </>
  );
}

function Headline({ savings }: Pick<CodeAnalysis, "savings">): ReactNode {
  const { report } = useBuild();
  const { metric } = useView().state;
  const initial = sizeIn(totalOf(savings.map((saving) => saving.initial)), metric);
  const total = sizeIn(totalOf(savings.map((saving) => saving.total)), metric);
  const atBest = savings.some(({ isUpperBound }) => isUpperBound) ? ", at best" : "";
  const before = report.initial?.[metric];
  return (
    <Figures>
      {before !== undefined && (
        <>
          <div>
            <Figure
              label="Initial load now"
              value={formatBytes(before)}
              note={plural(report.entries.length, "entry", "entries")}
            />
          </div>
          <div>
            <Figure
              label={savings.length > 1 ? `With these ${formatCount(savings.length)} changes` : "With this change"}
              value={formatBytes(before - initial)}
              note={`${formatShare(initial, before)} less${atBest}`}
            />
          </div>
        </>
      )}
      <div>
        <Figure
          label="Off the whole build"
          value={formatBytes(total)}
          note={`${formatShare(total, sizeIn(report.totals, metric))} of it${total ? atBest : ""}`}
        />
      </div>
    </Figures>
  );
}
