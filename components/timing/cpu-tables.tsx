import type { ReactNode } from "react";
import { NO_MODULE } from "@/lib/client/colours";
import { useBuild } from "@/lib/client/open-build";
import { useCpuTime } from "@/lib/client/use-cpu-time";
import { useTints } from "@/lib/client/use-tints";
import { showModuleAt, showPackage } from "@/lib/client/view-links";
import { goTo } from "@/lib/client/view-state";
import { UNATTRIBUTED } from "@/lib/report/tree-steps";
import type { CpuTime, FunctionTime } from "@/lib/symbolicate/cpu/cpu-time";
import { formatDuration } from "@/lib/util/duration";
import { NameLink, ViewLink } from "../build/view-link";
import { Bar, CutName } from "../ui/marks";
import { Await } from "../ui/notice";
import { Card, Columns, Padded } from "../ui/surfaces";
import { type Column, Table } from "../ui/table";
import styles from "./timing.module.css";

const ROWS = 12;

function TimeBar({ name, value, whole }: { name: string; value: number; whole: number }): ReactNode {
  const tints = useTints();
  return <Bar parts={[{ value, tint: name === UNATTRIBUTED ? NO_MODULE : tints.ofPackage(name) }]} whole={whole} />;
}

function selfColumns<Row extends { selfMs: number }>(rows: Row[], packageOf: (row: Row) => string): Column<Row>[] {
  return [
    {
      key: "share",
      label: "Share",
      shape: "bar",
      cell: (row) => <TimeBar name={packageOf(row)} value={row.selfMs} whole={rows[0].selfMs} />,
    },
    {
      key: "self",
      label: "Self",
      isEssential: true,
      shape: "number",
      value: ({ selfMs }) => selfMs,
      cell: ({ selfMs }) => formatDuration(selfMs),
    },
  ];
}

export function CpuTables({ profiles, entry }: { profiles: string[]; entry: string | undefined }): ReactNode {
  return (
    <Await query={useCpuTime(profiles)} what="the CPU profile">
      {(time) => (
        <>
          <Functions time={time} entry={entry} />
          <Columns>
            <Packages rows={time.packages} />
            <Modules rows={time.modules} />
          </Columns>
        </>
      )}
    </Await>
  );
}

function Functions({ time, entry }: { time: CpuTime; entry: string | undefined }): ReactNode {
  const { report } = useBuild();
  const placeOf = ({ module, file, line }: FunctionTime): string => `${module ?? file}${line ? `:${line}` : ""}`;
  return (
    <Card
      title="CPU time"
      note={`${formatDuration(time.scriptMs)} in scripts, and ${formatDuration(time.engineMs)} compiling, laying out and collecting garbage`}
      actions={
        <ViewLink to={goTo("composition", { entry: entry ?? null, colour: "cpu" })} className="faint">
          Show in the treemap
        </ViewLink>
      }
    >
      {time.warnings.length > 0 && (
        <Padded>
          {time.warnings.map((warning) => (
            <p key={warning} role="alert">
              {warning}
            </p>
          ))}
        </Padded>
      )}
      <Table<FunctionTime>
        label="CPU time by function"
        rows={time.functions}
        limit={ROWS}
        canExport
        empty="No script ran for long enough to be sampled."
        columns={[
          { key: "name", label: "Function", shape: "wide", value: ({ name }) => name },
          {
            key: "place",
            label: "In",
            value: placeOf,
            cell: (row) => {
              const to = row.module && showModuleAt(report, row.module);
              return (
                <div className={`row faint ${styles.place}`}>
                  {to ? <NameLink to={to} name={placeOf(row)} /> : <CutName name={placeOf(row)} />}
                </div>
              );
            },
          },
          ...selfColumns(time.functions, (row) => row.package),
          {
            key: "total",
            label: "With calls",
            shape: "number",
            value: ({ totalMs }) => totalMs,
            cell: ({ totalMs }) => formatDuration(totalMs),
          },
        ]}
      />
    </Card>
  );
}

function Packages({ rows }: { rows: CpuTime["packages"] }): ReactNode {
  return (
    <Card title="By package">
      <Table<(typeof rows)[number]>
        label="CPU time by package"
        rows={rows}
        limit={ROWS}
        columns={[
          {
            key: "name",
            label: "Package",
            shape: "wide",
            value: ({ name }) => name,
            cell: ({ name }) => <NameLink to={showPackage(name)} name={name} />,
          },
          ...selfColumns(rows, (row) => row.name),
        ]}
      />
    </Card>
  );
}

function Modules({ rows }: { rows: CpuTime["modules"] }): ReactNode {
  return (
    <Card title="By module">
      <Table<(typeof rows)[number]>
        label="CPU time by module"
        rows={rows}
        limit={ROWS}
        empty="No map says whose code ran."
        columns={[
          {
            key: "path",
            label: "Module",
            shape: "wide",
            value: ({ path }) => path,
            cell: ({ path, key }) => (
              <NameLink to={goTo("composition", { group: "folder", select: key })} name={path} />
            ),
          },
          ...selfColumns(rows, (row) => row.package),
        ]}
      />
    </Card>
  );
}
