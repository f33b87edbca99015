import { type ReactNode, useMemo } from "react";
import { tintOfPackage } from "@/lib/client/colours";
import { useBuild } from "@/lib/client/open-build";
import { useKeys } from "@/lib/client/use-keys";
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
  const { metric, q } = state;
  const groups = useMemo(() => codeGroupsOf(report), [report]);
  const rows = useMemo(
    () => groups.filter(({ name }) => name.toLowerCase().includes(q.trim().toLowerCase())),
    [groups, q],
  );
  const initialFiles = useMemo(
    () => new Set(report.files.filter((file) => file.load === "initial").map((file) => file.path)),
    [report],
  );
  const selected = groups.find(({ name }) => name === state.select);
  const largest = rows.reduce((most, row) => Math.max(most, sizeIn(row, metric)), 0);
  const hasVersions = report.packages.some(({ copies }) => copies.some((copy) => copy.version));
  useKeys({ Escape: () => change({ select: null }) });

  return (
    <>
      <Toolbar>
        <span role="status" className="faint">
          {countOf(rows)} · {formatBytes(sumOf(rows, (row) => sizeIn(row, metric)))}
        </span>
        <span className="push" />
        <SearchBox
          label="Search packages"
          value={q}
          onChange={(next) => change({ q: next })}
          onStep={(direction) =>
            change({
              select: rows.at(((selected ? rows.indexOf(selected) : -1) + direction) % rows.length)?.name ?? null,
            })
          }
        />
      </Toolbar>
      <div className={styles.split}>
        <div className={styles.list}>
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
              {
                key: "name",
                label: "Package",
                shape: "wide",
                value: ({ name }) => name,
                cell: (row) => (
                  <div className="row">
                    <NameLink to={{ select: row.name }} name={row.name} package={row.name} />
                    {copiesOf(row).length > 1 && <Badge tone="warn">{copiesOf(row).length} copies</Badge>}
                    <WorkspaceBadge group={row} />
                  </div>
                ),
              },
              hasVersions && {
                key: "version",
                label: "Version",
                value: (row) => unique(copiesOf(row).flatMap((copy) => copy.version ?? [])).join(", "),
              },
              !selected && {
                key: "files",
                label: "In",
                value: ({ files }) => files.length,
                cell: ({ files }) => (
                  <div className="faint truncate" style={{ maxWidth: "24vw" }}>
                    {files.length > 1 ? plural(files.length, "file") : files[0]}
                  </div>
                ),
              },
              {
                key: "load",
                label: "Load",
                value: ({ files }) => (files.some((path) => initialFiles.has(path)) ? "initial" : ""),
                cell: ({ files }) =>
                  files.some((path) => initialFiles.has(path)) && <Badge tone="accent">initial</Badge>,
              },
              !selected && {
                key: "bar",
                label: "Size against the largest",
                shape: "bar",
                cell: (row) => (
                  <Bar parts={[{ value: sizeIn(row, metric), tint: tintOfPackage(row.name) }]} whole={largest} />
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
        </div>
        {selected && <PackageDetails key={selected.name} details={selected} onClose={() => change({ select: null })} />}
      </div>
    </>
  );
}
