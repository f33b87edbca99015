// A drawing of a thousand chunks says nothing. So each column has its largest few, and a selection has its own lines.
import type { ChunkGraph, Trips } from "@/lib/graph/chunks/chunk-graph";
import type { ChunkLink } from "@/lib/graph/chunks/chunk-links";
import { sizeIn, totalOf } from "@/lib/report/sizes";
import type { Entry, Metric, ReportFile, Sizes } from "@/lib/report/types";
import { groupBy, reachable } from "@/lib/util/collections";

export const BOX = { narrowest: 140, widest: 280, height: 40, gapX: 40, gapY: 6, top: 30, left: 12 };
/** The last column needs only half a gap, for the lines that bend back. */
const SPARED_GAP = BOX.gapX / 2;
const ROWS = 11;

export type Item = Entry | ReportFile;
export const isEntry = (item: Item): item is Entry => "initialFiles" in item;

export interface Box {
  item: Item;
  x: number;
  y: number;
  width: number;
}

export interface LayoutColumn {
  /** 0 for the entries, and Infinity for the chunks that nothing is known to load. */
  trip: number;
  x: number;
  width: number;
  boxes: Box[];
  /** Those that there is no room for. */
  rest: Sizes & { count: number };
}

export interface Line {
  from: Box;
  to: Box;
  /** Null for an entry's own chunk. */
  link: ChunkLink | null;
}

export interface ChunkLayout {
  columns: LayoutColumn[];
  lines: Line[];
  width: number;
  height: number;
}

export interface Focus {
  entries: readonly Entry[];
  chunks: readonly ReportFile[];
  trips: Trips;
  selected: ReportFile | undefined;
  metric: Metric;
  /** The pixels across that it should fit into. */
  room: number;
}

export const rowY = (row: number): number => BOX.top + row * (BOX.height + BOX.gapY);

/** The chunk, all that leads to it, and what it leads to directly. */
function around(selected: ReportFile, graph: ChunkGraph, { entries, trips }: Focus): Item[] {
  const isShown = (file: ReportFile): boolean => trips.has(file) || !trips.has(selected);
  const before = reachable([selected], (file) =>
    graph
      .linksTo(file)
      .map(({ from }) => from)
      .filter(isShown),
  );
  const starters = new Set([...before].flatMap((file) => graph.startersOf(file)));
  const after = graph
    .linksFrom(selected)
    .map(({ to }) => to)
    .filter(isShown);
  return [...entries.filter((entry) => starters.has(entry)), ...new Set([...before, ...after])];
}

export function layOutChunks(graph: ChunkGraph, focus: Focus): ChunkLayout {
  const { entries, chunks, trips, selected, metric } = focus;
  const items = selected ? around(selected, graph, focus) : [...entries, ...chunks];
  const byTrip = groupBy(items, (item) => (isEntry(item) ? 0 : (trips.get(item) ?? Infinity)));
  const boxes = new Map<Item, Box>();
  const sourcesOf = (file: ReportFile): Item[] => [
    ...graph.linksTo(file).map(({ from }) => from),
    ...(trips.get(file) === 1 ? graph.startersOf(file) : []),
  ];
  /** Beside what leads to it, so that few lines cross. */
  const pullOn = (item: Item): number => {
    const heights = isEntry(item) ? [] : sourcesOf(item).flatMap((source) => boxes.get(source)?.y ?? []);
    return heights.reduce((sum, y) => sum + y, 0) / (heights.length || 1);
  };
  const hasLine = (item: Item): boolean => !isEntry(item) && sourcesOf(item).some((source) => boxes.has(source));

  const fitting = Math.floor((focus.room - BOX.left + SPARED_GAP) / byTrip.size) - BOX.gapX;
  const width = Math.min(Math.max(fitting, BOX.narrowest), BOX.widest);
  const columns = [...byTrip]
    .sort(([a], [b]) => a - b)
    .map(([trip, all], index): LayoutColumn => {
      const x = BOX.left + index * (width + BOX.gapX);
      const rankOf = (item: Item): number => (item === selected ? 2 : Number(hasLine(item)));
      const ranks = new Map(all.map((item) => [item, rankOf(item)]));
      all.sort((a, b) => (ranks.get(b) ?? 0) - (ranks.get(a) ?? 0) || sizeIn(b, metric) - sizeIn(a, metric));
      const shown = all.slice(0, all.length > ROWS + 1 ? ROWS : ROWS + 1).sort((a, b) => pullOn(a) - pullOn(b));
      const placed = shown.map((item, row) => ({ item, x, y: rowY(row), width }));
      for (const box of placed) boxes.set(box.item, box);
      const rest = all.slice(shown.length);
      return { trip, x, width, boxes: placed, rest: { ...totalOf(rest), count: rest.length } };
    });

  const rows = Math.max(1, ...columns.map((column) => column.boxes.length + Math.sign(column.rest.count)));
  return {
    columns,
    lines: [...boxes.values()].flatMap((box) => linesTo(box, boxes, graph, focus)),
    width: BOX.left + columns.length * (width + BOX.gapX) - SPARED_GAP,
    height: rowY(rows) + BOX.gapY,
  };
}

function linesTo(to: Box, boxes: ReadonlyMap<Item, Box>, graph: ChunkGraph, { trips, selected }: Focus): Line[] {
  const file = to.item;
  if (isEntry(file)) return [];
  const lineFrom = (item: Item, link: ChunkLink | null): Line[] => {
    const from = boxes.get(item);
    return from ? [{ from, to, link }] : [];
  };
  // Lines from every route to what all of them share would hide the rest, and its box says as much.
  const starters = graph.startersOf(file);
  const isEveryones = starters.length > 2 && starters.length === graph.report.entries.length;
  const isAlone = [...boxes.keys()].filter(isEntry).length === 1;
  const hasEntryLines = file === selected || (trips.get(file) === 1 && (isAlone || !isEveryones));
  return [
    ...(hasEntryLines ? starters.flatMap((entry) => lineFrom(entry, null)) : []),
    // Links among the chunks of one trip change nothing of how they load, so only the selection's are drawn.
    ...graph
      .linksTo(file)
      .flatMap((link) => lineFrom(link.from, link))
      .filter(({ from }) => from.x < to.x || file === selected || from.item === selected),
  ];
}
