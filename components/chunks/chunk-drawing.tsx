import { type ReactNode, useState } from "react";
import { useView } from "@/lib/client/view-state";
import type { ChunkGraph } from "@/lib/graph/chunks/chunk-graph";
import { describeChunk } from "@/lib/report/chunk-name";
import { sizeIn } from "@/lib/report/sizes";
import { baseName } from "@/lib/util/paths";
import { formatBytes, formatCount, plural } from "@/lib/util/wording";
import { nounsOf } from "../build/entry-nouns";
import { CutName } from "../ui/marks";
import {
  BOX,
  type Box,
  type ChunkLayout,
  isEntry,
  type Item,
  type LayoutColumn,
  type Line,
  rowY,
} from "./chunk-layout";
import { describeLoad, placeOf } from "./chunk-words";
import styles from "./chunks.module.css";

/** A line leaves a box on the right. It enters on the left, or on the right again if it does not lead onwards. */
function pathOf({ from, to }: Line): string {
  const [startX, startY, endY] = [from.x + from.width, from.y + BOX.height / 2, to.y + BOX.height / 2];
  const bend = BOX.gapX / 2;
  if (to.x > from.x) return `M${startX} ${startY}C${startX + bend} ${startY} ${to.x - bend} ${endY} ${to.x} ${endY}`;
  const endX = to.x + to.width;
  return `M${startX} ${startY}C${startX + bend} ${startY} ${endX + bend} ${endY} ${endX} ${endY}`;
}

export function ChunkDrawing({ layout, graph }: { layout: ChunkLayout; graph: ChunkGraph }): ReactNode {
  const { state, change } = useView();
  const [pointed, setPointed] = useState<Item | null>(null);
  const { columns, lines, width, height } = layout;
  const isChosen = (item: Item): boolean => (isEntry(item) ? item.name === state.entry : item.path === state.select);
  const isLit = ({ item }: Box): boolean => (pointed ? item === pointed : !isEntry(item) && isChosen(item));
  const choose = (item: Item): void => {
    if (isEntry(item)) change({ entry: isChosen(item) ? null : item.name, select: null });
    else change({ select: isChosen(item) ? null : item.path });
  };
  const headingOf = ({ trip }: LayoutColumn): string => {
    if (!trip) return nounsOf(graph.report.entries)[1];
    return trip === Infinity ? "No loader found" : `Round trip ${trip}`;
  };

  return (
    <div role="group" aria-label="Chunk graph" tabIndex={0} className={styles.frame}>
      <div className={styles.drawing} style={{ width, height }}>
        <svg aria-hidden width={width} height={height}>
          {lines.map((line, index) => (
            <path
              key={index}
              d={pathOf(line)}
              data-lazy={line.link?.kind === "lazy" || undefined}
              data-lit={isLit(line.from) || isLit(line.to) || undefined}
            >
              <title>{line.link?.imports.map(placeOf).join("\n")}</title>
            </path>
          ))}
        </svg>
        {columns.map((column) => (
          <div key={column.trip} role="group" aria-label={headingOf(column)} className={styles.column}>
            <span aria-hidden className={styles.heading} style={{ left: column.x }}>
              {headingOf(column)}
            </span>
            {column.boxes.map(({ item, x, y }) => (
              <button
                key={isEntry(item) ? item.name : item.path}
                type="button"
                aria-pressed={isChosen(item)}
                title={isEntry(item) ? item.name : describeChunk(item)}
                className={styles.box}
                data-load={isEntry(item) ? "entry" : item.load}
                style={{ left: x, top: y, width: column.width, height: BOX.height }}
                onClick={() => choose(item)}
                onPointerEnter={() => setPointed(item)}
                onPointerLeave={() => setPointed(null)}
              >
                {isEntry(item) ? (
                  <CutName name={item.name} />
                ) : (
                  <span className="truncate">{item.label ?? baseName(item.path)}</span>
                )}
                <span className="faint figure truncate">
                  {formatBytes(sizeIn(item, state.metric))} · {noteOf(item, graph)}
                </span>
              </button>
            ))}
            {column.rest.count > 0 && (
              <span
                className={styles.rest}
                style={{ left: column.x, top: rowY(column.boxes.length), width: column.width }}
              >
                and {formatCount(column.rest.count)} more
                {column.trip > 0 && `, ${formatBytes(sizeIn(column.rest, state.metric))}`}
              </span>
            )}
          </div>
        ))}
      </div>
    </div>
  );
}

function noteOf(item: Item, graph: ChunkGraph): string {
  if (isEntry(item)) return plural(item.initialFiles.length, "file");
  const [lazyImport] = graph.linksTo(item).flatMap(({ imports }) => imports);
  return lazyImport && item.load !== "initial" ? `from ${baseName(placeOf(lazyImport))}` : describeLoad(item, graph);
}
