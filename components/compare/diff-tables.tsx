import { type ReactNode, useDeferredValue, useMemo } from "react";
import { changeIn } from "@/lib/diff/changes";
import type { Diff, FileDiff, GroupDiff, ModuleDiff, PackageDiff } from "@/lib/diff/types";
import { describeChunk } from "@/lib/report/chunk-name";
import { ownerOf } from "@/lib/report/owners";
import { shortPathOf } from "@/lib/report/package-path";
import { unique } from "@/lib/util/collections";
import { ChunkName } from "../build/chunk-name";
import { SearchBox, Segmented } from "../ui/inputs";
import { Badge, CutName, Swatch } from "../ui/marks";
import { WithSigns } from "../ui/signs";
import { Card, Page, Toolbar } from "../ui/surfaces";
import { type Column, Table } from "../ui/table";
import { useComparison } from "./comparison";
import { changeColumns, CompareLink, StatusBadge } from "./parts";

type Row = FileDiff | ModuleDiff | GroupDiff;

const EMPTY = "No row matches.";
const statusColumn: Column<Row> = {
  key: "status",
  label: "Status",
  value: ({ status }) => status,
  cell: (row) =>
    "isMapOneSided" in row ? <Badge tone="warn">map on one side</Badge> : <StatusBadge status={row.status} />,
};
const pathOf = ({ base, head }: FileDiff | ModuleDiff): string => head ?? base ?? "";

function describeOrigin(row: FileDiff | ModuleDiff, labels: ReadonlyMap<string | null, string | undefined>): string {
  const nameOf = (path: string = ""): string => describeChunk({ path, label: labels.get(path) });
  if ("mapOnlyIn" in row) return `only the ${row.mapOnlyIn} has its map`;
  if ("asset" in row) return shortPathOf(row.asset ?? "");
  if ("splitFrom" in row) return `split from ${nameOf(row.splitFrom)}`;
  if ("mergedInto" in row) return `merged into ${nameOf(row.mergedInto)}`;
  return row.base && row.head && row.base !== row.head ? `was ${row.base}` : "";
}

/** What a search looks in. A module is also found by the name of its workspace or runtime. */
function textOf(row: Row): string {
  if ("name" in row) return row.name;
  return [row.base, row.head, "package" in row ? `${ownerOf(row).name}/` : row.label].join("\n");
}

function versionsOf(row: GroupDiff | PackageDiff): string {
  if (!("versions" in row)) return "";
  const { versions, copies } = row;
  const sides = unique([versions.base.join(", "), versions.head.join(", ")]).filter(Boolean);
  const count = copies.base && copies.head && copies.delta ? `${copies.base} → ${copies.head} copies` : "";
  return [sides.join(" → "), count].filter(Boolean).join(", ");
}

/** The rows that the toolbar lets through, the largest change first. */
function useShownRows<Some extends Row>(rows: readonly Some[]): Some[] {
  const { metric, state } = useComparison();
  const query = useDeferredValue(state.q).trim().toLowerCase();
  const showsAll = state.rows === "all";
  const ordered = useMemo(
    () => rows.toSorted((a, b) => Math.abs(changeIn(b, metric).delta) - Math.abs(changeIn(a, metric).delta)),
    [rows, metric],
  );
  return useMemo(
    () =>
      ordered.filter((row) => (showsAll || row.status !== "unchanged") && textOf(row).toLowerCase().includes(query)),
    [ordered, showsAll, query],
  );
}

function useOriginColumn(): Column<FileDiff | ModuleDiff> {
  const { files } = useComparison().diff;
  const labels = useMemo(
    () => new Map(files.flatMap(({ base, head, label }) => [base, head].map((path) => [path, label] as const))),
    [files],
  );
  const originOf = (row: FileDiff | ModuleDiff): string => describeOrigin(row, labels);
  return {
    key: "origin",
    label: "Origin",
    value: originOf,
    cell: (row) => (
      <div className="faint truncate" style={{ maxWidth: "24vw" }} title={originOf(row)}>
        {originOf(row)}
      </div>
    ),
  };
}

function SearchedPage({ children }: { children: ReactNode }): ReactNode {
  const { state, change } = useComparison();
  return (
    <>
      <Toolbar>
        <Segmented
          label="Rows"
          value={state.rows}
          options={[
            ["changed", "Changed"],
            ["all", "All"],
          ]}
          onChange={(rows) => change({ rows })}
        />
        <span className="push" />
        <SearchBox label={`Search ${state.view}`} value={state.q} onChange={(q) => change({ q })} />
      </Toolbar>
      <Page>{children}</Page>
    </>
  );
}

export function FileChanges(): ReactNode {
  const { diff, metric } = useComparison();
  const rows = useShownRows(diff.files);
  const originColumn = useOriginColumn();
  const renamedOnly = new Set(diff.updateCost.renamedOnly);
  return (
    <SearchedPage>
      <Card>
        <Table<FileDiff>
          label="Files"
          rows={rows}
          empty={EMPTY}
          canExport
          columns={[
            {
              key: "path",
              label: "File",
              shape: "wide",
              value: pathOf,
              cell: (row) => <ChunkName path={pathOf(row)} label={row.label} />,
            },
            originColumn,
            {
              ...statusColumn,
              cell: (row) =>
                renamedOnly.has(row.head ?? "") ? <Badge>only hashes</Badge> : <StatusBadge status={row.status} />,
            },
            ...changeColumns(metric),
          ]}
        />
      </Card>
    </SearchedPage>
  );
}

export function PackageChanges(): ReactNode {
  const { diff, metric, tints } = useComparison();
  const groups = useMemo(() => [...diff.packages, ...diff.workspaces, ...(diff.runtime ? [diff.runtime] : [])], [diff]);
  const rows = useShownRows(groups);
  const nameCell = (row: GroupDiff): ReactNode => (
    <div className="row">
      <Swatch tint={tints.ofPackage(row.name)} />
      <span className="truncate">
        <CompareLink to={{ view: "modules", q: `${row.name}/` }}>{row.name}</CompareLink>
      </span>
      {diff.workspaces.includes(row) && <Badge>workspace</Badge>}
    </div>
  );
  return (
    <SearchedPage>
      <Card>
        <Table<GroupDiff>
          label="Packages"
          rows={rows}
          empty={EMPTY}
          canExport
          columns={[
            { key: "name", label: "Package", shape: "wide", value: ({ name }) => name, cell: nameCell },
            {
              key: "versions",
              label: "Versions",
              value: versionsOf,
              cell: (row) => <WithSigns text={versionsOf(row)} />,
            },
            statusColumn,
            ...changeColumns(metric),
          ]}
        />
      </Card>
    </SearchedPage>
  );
}

export function ModuleChanges(): ReactNode {
  const { diff, metric, tints, state } = useComparison();
  const rows = useShownRows(diff.modules);
  const originColumn = useOriginColumn();
  const nameCell = (row: ModuleDiff): ReactNode => (
    <div className="row" title={pathOf(row)}>
      <Swatch tint={tints.ofModule(row)} />
      <CompareLink to={{ select: pathOf(row) }} className="row">
        <CutName name={shortPathOf(pathOf(row))} />
      </CompareLink>
    </div>
  );
  return (
    <SearchedPage>
      <Card>
        <Table<ModuleDiff>
          label="Modules"
          rows={rows}
          empty={EMPTY}
          canExport
          isCurrent={(row) => pathOf(row) === state.select}
          columns={[
            { key: "path", label: "Module", shape: "wide", value: pathOf, cell: nameCell },
            originColumn,
            { key: "source", label: "Source", value: ({ isSourceChanged }) => (isSourceChanged ? "edited" : "") },
            statusColumn,
            ...changeColumns(metric),
          ]}
        />
      </Card>
      {!state.q.trim() && (
        <Card title="Not in any module" note="With the modules, these make up the change exactly">
          <Table<Diff["unattributed"][number]>
            label="Not in any module"
            rows={diff.unattributed}
            canExport
            columns={[
              { key: "reason", label: "Reason", shape: "wide", value: ({ reason }) => reason },
              ...changeColumns(metric),
            ]}
          />
        </Card>
      )}
    </SearchedPage>
  );
}
