import { type ReactNode, useEffect, useMemo, useRef } from "react";
import { useBuild } from "@/lib/client/open-build";
import { useKeys } from "@/lib/client/use-keys";
import { useSize } from "@/lib/client/use-size";
import { useView } from "@/lib/client/view-state";
import { ChunkGraph } from "@/lib/graph/chunks/chunk-graph";
import type { CodeGraph } from "@/lib/graph/code-graph";
import { sizeIn } from "@/lib/report/sizes";
import { AwaitCode } from "../build/await-code";
import { nounsOf } from "../build/entry-nouns";
import { SearchBox, Select } from "../ui/inputs";
import { Card, Toolbar } from "../ui/surfaces";
import { ChunkDetails } from "./chunk-details";
import { ChunkDrawing } from "./chunk-drawing";
import { layOutChunks } from "./chunk-layout";
import { ChunkTable, EntryTable } from "./chunk-tables";
import styles from "./chunks.module.css";

const CARD_BORDERS = 2;

export default function ChunksView(): ReactNode {
  const { entries } = useBuild().report;
  const { state, change } = useView();
  useKeys({ Escape: () => change(state.select ? { select: null } : { entry: null }) });
  return (
    <>
      <Toolbar>
        {entries.length > 1 && (
          <Select
            label="Entry"
            value={state.entry}
            options={[["", `All ${nounsOf(entries)[1]}`], ...entries.map(({ name }) => [name, name] as const)]}
            onChange={(entry) => change({ entry, select: null })}
          />
        )}
        <span className="push" />
        <SearchBox label="Search chunks" value={state.q} onChange={(q) => change({ q })} />
      </Toolbar>
      <div className={styles.page}>
        <AwaitCode>{(code) => <Chunks code={code} />}</AwaitCode>
      </div>
    </>
  );
}

function Chunks({ code }: { code: CodeGraph }): ReactNode {
  const { report } = useBuild();
  const { entry, q, select, metric } = useView().state;
  const graph = useMemo(() => new ChunkGraph(report, code), [report, code]);
  const scope = useMemo(() => {
    const chosen = report.entries.find(({ name }) => name === entry);
    const entries = chosen ? [chosen] : report.entries;
    const trips = graph.tripsFrom(entries);
    return { entries, trips, chunks: chosen ? [...trips.keys()] : graph.chunks };
  }, [report, graph, entry]);
  const chunks = useMemo(() => {
    const query = q.trim().toLowerCase();
    const has = (text: string | undefined): boolean => text?.toLowerCase().includes(query) ?? false;
    return scope.chunks
      .filter(({ path, label, modules }) => has(path) || has(label) || modules.some((module) => has(module.path)))
      .sort((a, b) => sizeIn(b, metric) - sizeIn(a, metric));
  }, [scope, q, metric]);
  const selected = graph.chunks.find(({ path }) => path === select);
  const details = useRef<HTMLDivElement>(null);
  // A chunk can be chosen far down its table, from where nothing would be seen to happen.
  useEffect(() => void details.current?.scrollIntoView({ block: "nearest" }), [selected]);
  const side = useRef<HTMLDivElement>(null);
  const room = useSize(side).width - CARD_BORDERS;
  const layout = useMemo(
    () => layOutChunks(graph, { ...scope, chunks, selected, metric, room }),
    [graph, scope, chunks, selected, metric, room],
  );

  return (
    <div className={styles.sides}>
      <div ref={side} className={styles.side}>
        <Card
          title="How the chunks load"
          note={
            <>
              <span className="not-on-phones">Dashed lines are lazy. </span>Choose a chunk to see all that leads to it.
            </>
          }
        >
          <ChunkDrawing layout={layout} graph={graph} />
        </Card>
        {selected && (
          <div ref={details} className={styles.details}>
            <ChunkDetails file={selected} graph={graph} />
          </div>
        )}
        <EntryTable graph={graph} />
      </div>
      <ChunkTable chunks={chunks} trips={scope.trips} graph={graph} />
    </div>
  );
}
