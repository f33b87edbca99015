import { type ReactNode, useMemo } from "react";
import { NO_MODULE, OWN_CODE, type Tint } from "@/lib/client/colours";
import { useBuild } from "@/lib/client/open-build";
import type { Tints } from "@/lib/client/package-tints";
import { fileAt } from "@/lib/client/report-index";
import { useTints } from "@/lib/client/use-tints";
import { showPackage } from "@/lib/client/view-links";
import { goTo, useView } from "@/lib/client/view-state";
import { type CodeGroup, codeGroupsOf, kindsOf } from "@/lib/report/breakdown";
import { KIND_NAMES } from "@/lib/report/file-kinds";
import { ownerOf } from "@/lib/report/owners";
import { sizeIn } from "@/lib/report/sizes";
import type { Entry, Metric, ReportFile } from "@/lib/report/types";
import { groupBy, sumOf } from "@/lib/util/collections";
import { formatCount } from "@/lib/util/wording";
import { nounsOf } from "../build/entry-nouns";
import { FileLink } from "../build/file-link";
import { LoadBadge } from "../build/load-badge";
import { NameLink, ViewLink } from "../build/view-link";
import { WorkspaceBadge } from "../build/workspace-badge";
import { Badge, Bar } from "../ui/marks";
import { Card } from "../ui/surfaces";
import { type Column, sizeColumns, Table } from "../ui/table";

export const ROWS = 8;
const PACKAGES_IN_A_BAR = 6;

/** The largest packages in some files, then the project's own code, then the rest. */
function makeUpOf(
  files: readonly ReportFile[],
  metric: Metric,
  tints: Tints,
): { value: number; tint: Tint; label: string }[] {
  const parts = [
    ...groupBy(
      files.flatMap((file) => file.modules),
      (module) => ownerOf(module).name,
    ),
  ]
    .map(([name, modules]) => ({
      value: sumOf(modules, (module) => sizeIn(module, metric)),
      tint: tints.ofPackage(name),
      label: name,
    }))
    .sort((a, b) => b.value - a.value)
    .slice(0, PACKAGES_IN_A_BAR);
  return [
    ...parts,
    {
      value: sumOf(files, (file) => sizeIn(file, metric)) - sumOf(parts, (part) => part.value),
      tint: NO_MODULE,
      label: "The rest",
    },
  ];
}

function barColumn<Row>(cell: (row: Row) => ReactNode): Column<Row> {
  return { key: "share", label: "Share", shape: "bar", cell };
}

function sourceOf({ name, declaredIn }: Entry): string {
  if (declaredIn === name) return "the page itself";
  return declaredIn ?? "the files themselves";
}

export function Entries(): ReactNode {
  const { report } = useBuild();
  const { entries } = report;
  const tints = useTints();
  const { metric } = useView().state;
  const rows = useMemo(() => entries.toSorted((a, b) => sizeIn(b, metric) - sizeIn(a, metric)), [entries, metric]);
  if (!entries.length) return null;
  const largest = sizeIn(rows[0], metric);
  const filesOf = (paths: string[]): ReportFile[] => paths.flatMap((path) => fileAt(report, path) ?? []);
  const hasSeveral = (valueOf: (entry: Entry) => unknown): boolean => new Set(entries.map(valueOf)).size > 1;
  const hasKinds = hasSeveral(({ kind }) => kind);
  const hasSources = hasSeveral(sourceOf);
  const [noun] = nounsOf(entries);
  const source = hasSources ? "" : `, according to ${sourceOf(entries[0])}`;
  return (
    <Card title={`Initial load per ${noun}`} note={`The scripts and styles needed to start${source}`}>
      <Table<Entry>
        label="Initial load per entry"
        canExport
        rows={rows}
        limit={ROWS}
        columns={[
          {
            key: "name",
            label: "Entry",
            shape: "wide",
            value: ({ name }) => name,
            cell: ({ name, kind }) => (
              <div className="row">
                <NameLink to={goTo("composition", { entry: name, load: "initial" })} name={name} />
                {hasKinds && <Badge>{kind}</Badge>}
              </div>
            ),
          },
          hasSources && {
            key: "from",
            label: "According to",
            cell: (entry) => <span className="faint">{sourceOf(entry)}</span>,
          },
          barColumn(({ initialFiles }) => (
            <div style={{ width: "22vw", maxWidth: 320 }}>
              <Bar parts={makeUpOf(filesOf(initialFiles), metric, tints)} whole={largest} />
            </div>
          )),
          { key: "files", label: "Files", shape: "number", value: ({ initialFiles }) => initialFiles.length },
          ...sizeColumns<Entry>((entry) => entry),
        ]}
      />
    </Card>
  );
}

export function LargestPackages(): ReactNode {
  const { report } = useBuild();
  const tints = useTints();
  const packages = useMemo(() => codeGroupsOf(report), [report]);
  const { metric } = useView().state;
  const rows = packages.toSorted((a, b) => sizeIn(b, metric) - sizeIn(a, metric)).slice(0, ROWS);
  return (
    <Card
      title="Largest packages"
      actions={
        packages.length > ROWS && (
          <ViewLink to={goTo("packages")} className="faint">
            All {formatCount(packages.length)}
          </ViewLink>
        )
      }
    >
      <Table<CodeGroup>
        label="Largest packages"
        rows={rows}
        empty="No code from packages was found."
        columns={[
          {
            key: "name",
            label: "Package",
            shape: "wide",
            cell: (row) => (
              <div className="row">
                <NameLink to={showPackage(row.name)} name={row.name} package={row.name} />
                <WorkspaceBadge group={row} />
              </div>
            ),
          },
          barColumn((row) => (
            <Bar
              parts={[{ value: sizeIn(row, metric), tint: tints.ofPackage(row.name) }]}
              whole={sizeIn(rows[0], metric)}
            />
          )),
          ...sizeColumns<CodeGroup>((row) => row),
        ]}
      />
    </Card>
  );
}

export function Files(): ReactNode {
  const { files } = useBuild().report;
  const tints = useTints();
  const { metric } = useView().state;
  const rows = useMemo(() => files.toSorted((a, b) => sizeIn(b, metric) - sizeIn(a, metric)), [files, metric]);
  return (
    <Card title="Files">
      <Table<ReportFile>
        label="Files"
        rows={rows}
        canExport
        limit={ROWS}
        columns={[
          {
            key: "path",
            label: "File",
            shape: "wide",
            value: ({ path }) => path,
            cell: (file) => (
              <div className="row">
                <FileLink file={file} />
                <LoadBadge file={file} />
              </div>
            ),
          },
          barColumn((file) => <Bar parts={makeUpOf([file], metric, tints)} whole={sizeIn(rows[0], metric)} />),
          ...sizeColumns<ReportFile>((file) => file),
        ]}
      />
    </Card>
  );
}

export function Kinds(): ReactNode {
  const { report } = useBuild();
  const { metric } = useView().state;
  type Row = ReturnType<typeof kindsOf>[number];
  return (
    <Card title="By kind">
      <Table<Row>
        label="Sizes by kind"
        rows={kindsOf(report)}
        columns={[
          {
            key: "kind",
            label: "Kind",
            shape: "wide",
            cell: ({ kind }) => <NameLink to={goTo("composition", { kind })} name={KIND_NAMES[kind]} />,
          },
          barColumn((row) => (
            <Bar parts={[{ value: sizeIn(row, metric), tint: OWN_CODE }]} whole={sizeIn(report.totals, metric)} />
          )),
          { key: "count", label: "Files", shape: "number", value: ({ count }) => count },
          ...sizeColumns<Row>((row) => row),
        ]}
      />
    </Card>
  );
}
