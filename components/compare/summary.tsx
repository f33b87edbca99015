import { lazy, type ReactNode } from "react";
import { changeIn } from "@/lib/diff/changes";
import type { PolicyResult } from "@/lib/diff/check-policy";
import type { Changes, Diff, LoadMove } from "@/lib/diff/types";
import { sizeIn } from "@/lib/report/sizes";
import type { Finding } from "@/lib/report/types";
import { formatBytes, plural } from "@/lib/util/wording";
import { FindingList } from "../build/findings";
import { Verdict } from "../build/verdict";
import { Figure, Figures } from "../ui/marks";
import { Card, Page } from "../ui/surfaces";
import { sizeColumns, Table } from "../ui/table";
import { Causes } from "./causes";
import { useComparison } from "./comparison";
import { BeforeAndAfter, changeColumns, Delta, StatusBadge } from "./parts";
import { UpdateCauses } from "./update-causes";

export interface SummaryProps {
  /** Why these two are compared, and the budgets' outcome, where the server chose the base. */
  baseline?: Partial<PolicyResult> & { reason?: string; federationFindings?: Finding[] };
}

const AppChanges = lazy(() => import("../federation/app-changes"));
const ROWS = 8;

export function Summary({ baseline }: SummaryProps): ReactNode {
  const { base, head, diff } = useComparison();
  const { findings } = diff;
  return (
    <Page>
      <Verdict {...baseline} verdict={diff.verdict} />
      <Headline />
      <Causes />
      <EntryChanges />
      <UpdateCauses />
      {base.report.federation && head.report.federation && (
        <AppChanges base={base.report.federation} head={head.report.federation} />
      )}
      {findings.added.length > 0 && (
        <Card title="New findings">
          <FindingList findings={findings.added} />
        </Card>
      )}
      <LoadMoves />
      {findings.resolved.length > 0 && (
        <Card title="Resolved findings">
          <FindingList findings={findings.resolved} />
        </Card>
      )}
    </Page>
  );
}

function Headline(): ReactNode {
  const { diff, metric } = useComparison();
  const { updateCost } = diff;
  const figure = (label: string, changes: Changes): ReactNode => (
    <div>
      <Figure
        label={label}
        value={<Delta bytes={changeIn(changes, metric).delta} />}
        note={<BeforeAndAfter {...changeIn(changes, metric)} />}
      />
    </div>
  );
  const count = (status: string): number => diff.packages.filter((row) => row.status === status).length;
  return (
    <Figures>
      {diff.initial && figure("Initial load", diff.initial)}
      {figure("Total", diff.totals)}
      {updateCost.isDownloaded && (
        <div>
          <Figure
            label="Update cost"
            value={formatBytes(sizeIn(updateCost, metric))}
            note={`${plural(updateCost.files, "file")} to download again`}
          />
        </div>
      )}
      <div>
        <Figure
          label="Packages"
          value={`+${count("added")} −${count("removed")}`}
          note={`${count("changed")} changed`}
        />
      </div>
    </Figures>
  );
}

function EntryChanges(): ReactNode {
  const { diff, metric } = useComparison();
  if (diff.entries.length < 2) return null;
  const rows = diff.entries.toSorted(
    (a, b) => Math.abs(changeIn(b, metric).delta) - Math.abs(changeIn(a, metric).delta),
  );
  return (
    <Card title="Initial load per entry">
      <Table<Diff["entries"][number]>
        label="Initial load per entry"
        rows={rows}
        limit={ROWS}
        columns={[
          { key: "name", label: "Entry", shape: "wide", value: ({ name }) => name },
          { key: "status", label: "Status", cell: ({ status }) => <StatusBadge status={status} /> },
          ...changeColumns(metric),
        ]}
      />
    </Card>
  );
}

function LoadMoves(): ReactNode {
  const { loadMoves } = useComparison().diff;
  if (!loadMoves.length) return null;
  return (
    <Card title="Moved between initial and async">
      <Table<LoadMove>
        label="Moved between initial and async"
        rows={loadMoves}
        limit={ROWS}
        columns={[
          { key: "name", label: "Name", shape: "wide", value: ({ name }) => name },
          {
            key: "move",
            label: "Now",
            isEssential: true,
            value: ({ to }) => (to === "initial" ? "loads at start" : "loads on demand"),
          },
          ...sizeColumns<LoadMove>((move) => move),
        ]}
      />
    </Card>
  );
}
