import type { ReactNode } from "react";
import { showFile } from "@/lib/client/view-links";
import { useView } from "@/lib/client/view-state";
import type { ChunkGraph } from "@/lib/graph/chunks/chunk-graph";
import type { ChunkLink } from "@/lib/graph/chunks/chunk-links";
import { entriesLoadingLater } from "@/lib/report/async-files";
import { describeAllSizes, describeSize, totalOf } from "@/lib/report/sizes";
import type { ReportFile } from "@/lib/report/types";
import { listOf, plural } from "@/lib/util/wording";
import { ChunkName } from "../build/chunk-name";
import { ViewLink } from "../build/view-link";
import { Button } from "../ui/button";
import { Badge, Facts } from "../ui/marks";
import { Card, Padded } from "../ui/surfaces";
import { Table } from "../ui/table";
import { LINK_KINDS, placeOf } from "./chunk-words";

const ROWS = 6;
const NAMED_ENTRIES = 12;

export function ChunkDetails({ file, graph }: { file: ReportFile; graph: ChunkGraph }): ReactNode {
  const { state, change } = useView();
  const starters = graph.startersOf(file).map(({ name }) => name);
  const later = entriesLoadingLater(graph.report, file.path).map(({ name }) => name);
  const lazyLink = graph.linksTo(file).find(({ kind }) => kind === "lazy");
  const load = lazyLink && graph.loadOf(lazyLink);
  const fetched = load?.size
    ? `${plural(load.size, "file")}, ${describeSize(totalOf(load.keys()), state.metric)}, in ${plural(new Set(load.values()).size, "round trip")}`
    : null;
  return (
    <Card
      title={file.label ?? file.path}
      actions={
        <>
          <ViewLink to={showFile(file)}>See what is in it</ViewLink>
          <Button onClick={() => change({ select: null })}>Show all chunks</Button>
        </>
      }
    >
      <Padded>
        <Facts
          rows={[
            ["File", file.path],
            ["Size", describeAllSizes(file)],
            ["At start in", starters.length > 0 && listOf(starters, NAMED_ENTRIES)],
            ["On demand in", later.length > 0 && listOf(later, NAMED_ENTRIES)],
            ["Its import() fetches", fetched],
          ]}
        />
      </Padded>
      <Links label="Loaded by" links={graph.linksTo(file)} end="from" />
      <Links label="Loads" links={graph.linksFrom(file)} end="to" />
    </Card>
  );
}

function Links({ label, links, end }: { label: string; links: ChunkLink[]; end: "from" | "to" }): ReactNode {
  if (!links.length) return null;
  return (
    <Table<ChunkLink>
      label={label}
      rows={links}
      limit={ROWS}
      columns={[
        {
          key: "chunk",
          label,
          shape: "wide",
          cell: (link) => (
            <ViewLink to={{ select: link[end].path }} className="row">
              <ChunkName {...link[end]} />
            </ViewLink>
          ),
        },
        { key: "kind", label: "Link", cell: ({ kind }) => <Badge>{LINK_KINDS[kind]}</Badge> },
        {
          key: "import",
          label: "Made by",
          isNeededBy: ({ imports }) => imports.length > 0,
          cell: ({ imports: [first, ...others] }) =>
            first && (
              <div className="truncate" style={{ maxWidth: "30vw" }} title={first.at?.text}>
                {placeOf(first)}{" "}
                <code className="faint">import({JSON.stringify(first.at?.specifier ?? first.imported)})</code>
                {others.length > 0 && ` and ${others.length} more`}
              </div>
            ),
        },
      ]}
    />
  );
}
