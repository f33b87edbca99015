import type { ReactNode } from "react";
import { tintOfModule, tintOfPackage } from "@/lib/client/colours";
import { changeIn } from "@/lib/diff/changes";
import type { Diff, FileDiff, GroupDiff, ModuleDiff, PackageDiff } from "@/lib/diff/types";
import { describeChunk } from "@/lib/report/chunk-name";
import { ownerOf } from "@/lib/report/owners";
import { shortPathOf } from "@/lib/report/package-path";
import { unique } from "@/lib/util/collections";
import { ChunkName } from "../build/chunk-name";
import { SearchBox, Segmented } from "../ui/inputs";
import { Badge, Swatch } from "../ui/marks";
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
  const {
    versions: { base, head },
    copies,
  } = row;
  const count = copies.base && copies.head && copies.delta ? `${copies.base} → ${copies.head} copies` : "";
  return [
    unique([base.join(", "), head.join(", ")])
      .filter(Boolean)
      .join(" → "),
    count,
  ]
    .filter(Boolean)
    .join(", ");
}

export function DiffTables({ view }: { view: "files" | "packages" | "modules" }): ReactNode {
  const { diff, metric, state, change } = useComparison();
  const query = state.q.trim().toLowerCase();
  const renamedOnly = new Set(diff.updateCost.renamedOnly);
  const shown = <R extends Row>(rows: R[]): R[] =>
    rows
      .filter(
        (row) => (state.rows === "all" || row.status !== "unchanged") && textOf(row).toLowerCase().includes(query),
      )
      .sort((a, b) => Math.abs(changeIn(b, metric).delta) - Math.abs(changeIn(a, metric).delta));
  const labels = new Map(
    diff.files.flatMap(({ base, head, label }) => [base, head].map((path) => [path, label] as const)),
  );
  const originOf = (row: FileDiff | ModuleDiff): string => describeOrigin(row, labels);
  const originColumn: Column<FileDiff | ModuleDiff> = {
    key: "origin",
    label: "Origin",
    value: originOf,
    cell: (row) => (
      <div className="faint truncate" style={{ maxWidth: "24vw" }} title={originOf(row)}>
        {originOf(row)}
      </div>
    ),
  };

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
        <SearchBox label={`Search ${view}`} value={state.q} onChange={(q) => change({ q })} />
      </Toolbar>
      <Page>
        <Card>
          {view === "files" && (
            <Table<FileDiff>
              label="Files"
              rows={shown(diff.files)}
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
          )}
          {view === "packages" && (
            <Table<GroupDiff>
              label="Packages"
              rows={shown([...diff.packages, ...diff.workspaces, ...(diff.runtime ? [diff.runtime] : [])])}
              empty={EMPTY}
              canExport
              columns={[
                {
                  key: "name",
                  label: "Package",
                  shape: "wide",
                  value: ({ name }) => name,
                  cell: ({ name }) => (
                    <div className="row">
                      <Swatch tint={tintOfPackage(name)} />
                      <span className="truncate">
                        <CompareLink to={{ view: "modules", q: `${name}/` }}>{name}</CompareLink>
                      </span>
                      {diff.workspaces.some((workspace) => workspace.name === name) && <Badge>workspace</Badge>}
                    </div>
                  ),
                },
                { key: "versions", label: "Versions", value: versionsOf },
                statusColumn,
                ...changeColumns(metric),
              ]}
            />
          )}
          {view === "modules" && (
            <Table<ModuleDiff>
              label="Modules"
              rows={shown(diff.modules)}
              empty={EMPTY}
              canExport
              isCurrent={(row) => pathOf(row) === state.select}
              columns={[
                {
                  key: "path",
                  label: "Module",
                  shape: "wide",
                  value: pathOf,
                  cell: (row) => (
                    <div className="row" title={pathOf(row)}>
                      <Swatch tint={tintOfModule(row)} />
                      <span className="truncate">
                        <CompareLink to={{ select: pathOf(row) }}>{shortPathOf(pathOf(row))}</CompareLink>
                      </span>
                    </div>
                  ),
                },
                originColumn,
                { key: "source", label: "Source", value: ({ isSourceChanged }) => (isSourceChanged ? "edited" : "") },
                statusColumn,
                ...changeColumns(metric),
              ]}
            />
          )}
        </Card>
        {view === "modules" && !query && (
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
      </Page>
    </>
  );
}
