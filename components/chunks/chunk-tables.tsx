import type { ReactNode } from "react";
import { useView } from "@/lib/client/view-state";
import type { ChunkGraph, Trips } from "@/lib/graph/chunks/chunk-graph";
import { describeChunk } from "@/lib/report/chunk-name";
import { METRIC_NAMES, sizeIn, totalOf } from "@/lib/report/sizes";
import type { Entry, ReportFile, Sizes } from "@/lib/report/types";
import { formatBytes, formatCount } from "@/lib/util/wording";
import { ChunkName } from "../build/chunk-name";
import { nounsOf } from "../build/entry-nouns";
import { NameLink, ViewLink } from "../build/view-link";
import { Card } from "../ui/surfaces";
import { type Column, Table } from "../ui/table";
import { describeLoad } from "./chunk-words";

function useSizeColumn(): <Row>(sizesOf: (row: Row) => Sizes, label?: string) => Column<Row> {
  const { metric } = useView().state;
  return (sizesOf, label = METRIC_NAMES[metric]) => ({
    key: label,
    label,
    shape: "number",
    value: (row) => sizeIn(sizesOf(row), metric),
    cell: (row) => formatBytes(sizeIn(sizesOf(row), metric)),
  });
}

export function ChunkTable({
  chunks,
  trips,
  graph,
}: {
  chunks: readonly ReportFile[];
  trips: Trips;
  graph: ChunkGraph;
}): ReactNode {
  const { state } = useView();
  const sizeColumn = useSizeColumn();
  return (
    <Card title="Chunks" note={formatCount(chunks.length)}>
      <Table<ReportFile>
        label="Chunks"
        rows={chunks}
        limit={25}
        canExport
        empty="No chunk matches."
        isCurrent={({ path }) => path === state.select}
        columns={[
          {
            key: "chunk",
            label: "Chunk",
            shape: "wide",
            value: describeChunk,
            cell: (file) => (
              <ViewLink to={{ select: file.path }} className="row">
                <ChunkName {...file} />
              </ViewLink>
            ),
          },
          {
            key: "load",
            label: "Loads",
            value: (file) => describeLoad(file, graph),
            cell: (file) => (
              <div className="faint truncate" style={{ maxWidth: 110 }}>
                {describeLoad(file, graph)}
              </div>
            ),
          },
          { key: "trip", label: "Trip", shape: "number", value: (file) => trips.get(file) ?? null },
          sizeColumn((file) => file),
        ]}
      />
    </Card>
  );
}

export function EntryTable({ graph }: { graph: ChunkGraph }): ReactNode {
  const { state } = useView();
  const sizeColumn = useSizeColumn();
  const { entries } = graph.report;
  if (!entries.length) return null;
  const [noun] = nounsOf(entries);
  const ownOf = (entry: Entry): Sizes =>
    totalOf([...graph.startOf(entry).trips.keys()].filter((file) => graph.startersOf(file).length === 1));
  const hasUpperBound = entries.some((entry) => graph.startOf(entry).isUpperBound);
  return (
    <Card title={`Each ${noun} at start`} note={hasUpperBound && "“Up to”: fewer if its page preloads the chunks"}>
      <Table<Entry>
        label={`Each ${noun} at start`}
        rows={entries}
        limit={10}
        canExport
        isCurrent={({ name }) => name === state.entry}
        columns={[
          {
            key: "name",
            label: "Name",
            shape: "wide",
            value: ({ name }) => name,
            cell: ({ name }) => <NameLink to={{ entry: name, select: null }} name={name} />,
          },
          {
            key: "trips",
            label: "Round trips",
            shape: "number",
            value: (entry) => graph.startOf(entry).depth,
            cell: (entry) => `${graph.startOf(entry).isUpperBound ? "up to " : ""}${graph.startOf(entry).depth}`,
          },
          { key: "files", label: "Files", shape: "number", value: ({ initialFiles }) => initialFiles.length },
          entries.length > 1 && sizeColumn(ownOf, "Not shared"),
          sizeColumn((entry) => entry),
        ]}
      />
    </Card>
  );
}
