import { type ReactNode, useMemo } from "react";
import { useBuild } from "@/lib/client/open-build";
import { fileAt } from "@/lib/client/report-index";
import { useKeys } from "@/lib/client/use-keys";
import { useTints } from "@/lib/client/use-tints";
import { useView } from "@/lib/client/view-state";
import { type CodeGroup, codeGroupsOf } from "@/lib/report/breakdown";
import { sizeIn } from "@/lib/report/sizes";
import type { PackageCopy } from "@/lib/report/types";
import { sumOf, unique } from "@/lib/util/collections";
import { formatBytes, formatShare, plural } from "@/lib/util/wording";
import { NameLink } from "../build/view-link";
import { WorkspaceBadge } from "../build/workspace-badge";
import { SearchBox } from "../ui/inputs";
import { Badge, Bar } from "../ui/marks";
import { Toolbar } from "../ui/surfaces";
import { sizeColumns, Table } from "../ui/table";
import { PackageDetails } from "./package-details";
import styles from "./packages.module.css";

const copiesOf = (group: CodeGroup): PackageCopy[] => (group.kind === "package" ? group.copies : []);

function countOf(groups: readonly CodeGroup[]): string {
  const count = (kind: CodeGroup["kind"]): number => groups.filter((group) => group.kind === kind).length;
  const parts = [plural(count("package"), "package")];
  if (count("workspace")) parts.push(plural(count("workspace"), "workspace"));
  if (count("runtime")) parts.push("runtime");
  return parts.join(", ");
}

export function Packages(): ReactNode {
  const { report } = useBuild();
  const { state, change } = useView();
  const groups = useMemo(() => codeGroupsOf(report), [report]);
  const query = state.q.trim().toLowerCase();
  const rows = useMemo(() => groups.filter(({ name }) => name.toLowerCase().includes(query)), [groups, query]);
  const selected = groups.find(({ name }) => name === state.select);
  const close = (): void => change({ select: null });
  const step = (direction: 1 | -1): void => {
    const current = selected ? rows.indexOf(selected) : -1;
    change({ select: rows.at((current + direction) % rows.length)?.name ?? null });
  };
  useKeys({ Escape: close });

  return (
    <>
      <Toolbar>
        <span role="status" className="faint">
          {countOf(rows)} · {formatBytes(sumOf(rows, (row) => sizeIn(row, state.metric)))}
        </span>
        <span className="push" />
        <SearchBox label="Search packages" value={state.q} onChange={(q) => change({ q })} onStep={step} />
      </Toolbar>
      <div className={styles.split}>
        <div className={styles.list}>
          <PackageTable rows={rows} selected={selected} />
        </div>
        {selected && <PackageDetails key={selected.name} details={selected} onClose={close} />}
      </div>
    </>
  );
}

function PackageTable({ rows, selected }: { rows: CodeGroup[]; selected: CodeGroup | undefined }): ReactNode {
  const { report } = useBuild();
  const { state, change } = useView();
  const { metric, q } = state;
  const tints = useTints();
  const isInitial = ({ files }: CodeGroup): boolean => files.some((path) => fileAt(report, path)?.load === "initial");
  const largest = rows.reduce((most, row) => Math.max(most, sizeIn(row, metric)), 0);
  return (
    <Table<CodeGroup>
      label="Packages"
      rows={rows}
      limit={200}
      canExport
      empty={
        q
          ? `No package has “${q}” in its name.`
          : "No code from packages was found. They are known by the node_modules paths in source maps."
      }
      isCurrent={(row) => row === selected}
      sorting={[state.sort || `-${metric}`, (sort) => change({ sort })]}
      columns={[
        { key: "name", label: "Package", shape: "wide", value: ({ name }) => name, cell: nameCell },
        report.packages.some(({ copies }) => copies.some((copy) => copy.version)) && {
          key: "version",
          label: "Version",
          value: (row) => unique(copiesOf(row).flatMap((copy) => copy.version ?? [])).join(", "),
        },
        !selected && { key: "files", label: "In", value: ({ files }) => files.length, cell: filesCell },
        {
          key: "load",
          label: "Load",
          value: (row) => (isInitial(row) ? "initial" : ""),
          cell: (row) => isInitial(row) && <Badge tone="accent">initial</Badge>,
        },
        !selected && {
          key: "bar",
          label: "Size against the largest",
          shape: "bar",
          cell: (row) => (
            <Bar parts={[{ value: sizeIn(row, metric), tint: tints.ofPackage(row.name) }]} whole={largest} />
          ),
        },
        ...sizeColumns<CodeGroup>((row) => row),
        {
          key: "share",
          label: "Share",
          shape: "number",
          cell: (row) => (
            <span className="faint">{formatShare(sizeIn(row, metric), sizeIn(report.totals, metric))}</span>
          ),
        },
      ]}
    />
  );
}

const nameCell = (row: CodeGroup): ReactNode => (
  <div className="row">
    <NameLink to={{ select: row.name }} name={row.name} package={row.name} />
    {copiesOf(row).length > 1 && <Badge tone="warn">{copiesOf(row).length} copies</Badge>}
    <WorkspaceBadge group={row} />
  </div>
);

const filesCell = ({ files }: CodeGroup): ReactNode => (
  <div className="faint truncate" style={{ maxWidth: "24vw" }}>
    {files.length > 1 ? plural(files.length, "file") : files[0]}
  </div>
);
