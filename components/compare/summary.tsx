import { WithSigns } from "../ui/signs";
import { Fragment, lazy, type ReactNode } from "react";
import { GROWN, SHRUNK, tintOfPackage } from "@/lib/client/colours";
import { changeIn } from "@/lib/diff/changes";
import type { PolicyResult } from "@/lib/diff/check-policy";
import type { Cause, Changes, Diff, LoadMove } from "@/lib/diff/types";
import { describeEvent, isEstimated } from "@/lib/diff/verdict";
import { describeChunk } from "@/lib/report/chunk-name";
import { sizeIn } from "@/lib/report/sizes";
import type { Finding } from "@/lib/report/types";
import { formatBytes, plural } from "@/lib/util/wording";
import { FindingList } from "../build/findings";
import { Verdict } from "../build/verdict";
import { Bar, Figure, Figures, Swatch } from "../ui/marks";
import { Card, Page } from "../ui/surfaces";
import { sizeColumns, Table } from "../ui/table";
import { useComparison } from "./comparison";
import { BeforeAndAfter, changeColumns, CompareLink, Delta, StatusBadge } from "./parts";
import { UpdateCauses } from "./update-causes";

export interface SummaryProps {
  /** Why these two are compared, and the budgets' outcome, where the server chose the base. */
  baseline?: Partial<PolicyResult> & { reason?: string; federationFindings?: Finding[] };
}

const AppChanges = lazy(() => import("../federation/app-changes"));
const SHOWN_IMPORTERS = 2;

export function Summary({ baseline }: SummaryProps): ReactNode {
  const { base, head, diff, metric } = useComparison();
  const { updateCost, findings, entries, loadMoves } = diff;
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
    <Page>
      <Verdict {...baseline} verdict={diff.verdict} />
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
      <Causes />
      <UpdateCauses />
      {base.report.federation && head.report.federation && (
        <AppChanges base={base.report.federation} head={head.report.federation} />
      )}
      {findings.added.length > 0 && (
        <Card title="New findings">
          <FindingList findings={findings.added} />
        </Card>
      )}
      {loadMoves.length > 0 && (
        <Card title="Moved between initial and async">
          <Table<LoadMove>
            label="Moved between initial and async"
            rows={loadMoves}
            limit={8}
            columns={[
              { key: "name", label: "Name", shape: "wide", value: ({ name }) => name },
              {
                key: "move",
                label: "Now",
                value: ({ to }) => (to === "initial" ? "loads at start" : "loads on demand"),
              },
              ...sizeColumns<LoadMove>((move) => move),
            ]}
          />
        </Card>
      )}
      {entries.length > 1 && (
        <Card title="Initial load per entry">
          <Table<Diff["entries"][number]>
            label="Initial load per entry"
            rows={entries}
            limit={8}
            columns={[
              { key: "name", label: "Entry", shape: "wide", value: ({ name }) => name },
              { key: "status", label: "Status", cell: ({ status }) => <StatusBadge status={status} /> },
              ...changeColumns(metric),
            ]}
          />
        </Card>
      )}
      {findings.resolved.length > 0 && (
        <Card title="Resolved findings">
          <FindingList findings={findings.resolved} />
        </Card>
      )}
    </Page>
  );
}

function Causes(): ReactNode {
  const { diff, metric } = useComparison();
  const largest = diff.causes.reduce((most, cause) => Math.max(most, Math.abs(changeIn(cause, metric).delta)), 1);
  const nameOf = ({ name, label, kind }: Cause): ReactNode =>
    kind === "unattributed" ? (
      `(${name})`
    ) : (
      <CompareLink
        to={kind === "module" ? { select: name } : { view: kind === "asset" ? "files" : "modules", q: name }}
      >
        {describeChunk({ path: name, label })}
      </CompareLink>
    );
  const story = (cause: Cause): ReactNode => (
    <div className="row">
      {cause.kind !== "asset" && cause.kind !== "unattributed" && (
        <Swatch tint={tintOfPackage(cause.kind === "module" ? null : cause.name)} />
      )}
      <span className="wrap" style={{ whiteSpace: "normal" }}>
        <strong>{nameOf(cause)}</strong> {describeEvent(cause)}
        {cause.importers.slice(0, SHOWN_IMPORTERS).map((path, index) => (
          <Fragment key={path}>
            {index ? ", " : ", imported by "}
            <CompareLink to={{ select: path }}>{path}</CompareLink>
          </Fragment>
        ))}
        {cause.importers.length > SHOWN_IMPORTERS && ` and ${cause.importers.length - SHOWN_IMPORTERS} more`}
      </span>
    </div>
  );
  return (
    <Card title="Causes" note="The largest change first">
      <Table<Cause>
        label="Causes"
        rows={diff.causes}
        limit={10}
        canExport
        empty="Nothing changed by more than a minifier’s noise."
        columns={[
          { key: "cause", label: "Cause", shape: "wide", value: ({ name }) => name, cell: story },
          {
            key: "bar",
            label: "Against the largest",
            shape: "bar",
            cell: (cause) => (
              <Bar
                parts={[
                  {
                    value: Math.abs(changeIn(cause, metric).delta),
                    tint: changeIn(cause, metric).delta > 0 ? GROWN : SHRUNK,
                  },
                ]}
                whole={largest}
              />
            ),
          },
          {
            key: "total",
            label: "Total",
isEssential: true,
            shape: "number",
            value: (cause) => changeIn(cause, metric).delta,
            cell: (cause) =>
              isEstimated(cause, metric) ? (
                <span title="Other modules moved its compressed share, so this is worked out from its raw change">
                  <WithSigns text="≈" /> <Delta bytes={changeIn(cause, metric).delta} />
                </span>
              ) : (
                <Delta bytes={changeIn(cause, metric).delta} />
              ),
          },
          diff.initial !== null && {
            key: "initial",
            label: "Initial",
            shape: "number",
            value: (cause) => sizeIn(cause.initial, metric),
            cell: (cause) => <Delta bytes={sizeIn(cause.initial, metric)} />,
          },
        ]}
      />
    </Card>
  );
}
