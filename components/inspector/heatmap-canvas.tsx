import { select, zoom, type ZoomBehavior, zoomIdentity, type ZoomTransform, zoomTransform } from "d3";
import {
  type KeyboardEvent,
  type MouseEvent,
  type ReactNode,
  useEffect,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
} from "react";
import { SURFACES } from "@/lib/client/colours";
import { useTheme } from "@/lib/client/theme";
import { prepareCanvas, useSize } from "@/lib/client/use-size";
import { useTints } from "@/lib/client/use-tints";
import type { Heatmap } from "@/lib/inspect/heatmap-types";
import { type Point, Tooltip } from "../ui/surfaces";
import { type Band, bandsOf, heatmapBitmap } from "./heatmap-colours";
import styles from "./inspector.module.css";

interface HeatmapCanvasProps {
  heatmap: Heatmap;
  describe(cell: number): ReactNode;
  onOpen(cell: number): void;
}

const LARGEST_CELL = 48;
const KEY_STEP_PIXELS = 8;
const LABEL_HEIGHT = 17;

/** The picture is made once, and zooming only scales it, so its speed does not depend on the map's size. */
export function HeatmapCanvas({ heatmap, describe, onOpen }: HeatmapCanvasProps): ReactNode {
  const frame = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const behaviour = useRef<ZoomBehavior<HTMLCanvasElement, unknown>>(null);
  const size = useSize(frame);
  const theme = useTheme();
  const tints = useTints();
  const cellCount = heatmap.cells.length;
  const columns = Math.max(1, Math.ceil(Math.sqrt((cellCount * size.width) / (size.height || 1))));
  const side = Math.min(LARGEST_CELL, size.width / columns, size.height / Math.ceil(cellCount / columns));
  const bitmap = useMemo(
    () => size.width && heatmapBitmap(heatmap, columns, theme, tints),
    [heatmap, columns, theme, tints, size.width],
  );
  const bands = useMemo(() => bandsOf(heatmap, columns), [heatmap, columns]);
  const [view, setView] = useState<ZoomTransform>(zoomIdentity);
  const [focus, setFocus] = useState<{ cell: number; at: Point; byKeyboard?: boolean } | null>(null);

  useEffect(() => {
    if (!canvas.current || !side) return;
    behaviour.current = zoom<HTMLCanvasElement, unknown>()
      .scaleExtent([1, LARGEST_CELL / side])
      .translateExtent([
        [0, 0],
        [size.width, size.height],
      ])
      .on("zoom", ({ transform }: { transform: ZoomTransform }) => setView(transform));
    select(canvas.current).call(behaviour.current).on("dblclick.zoom", null);
  }, [size, side]);

  const scale = side * view.k;
  const focusedCell = focus?.cell;
  useLayoutEffect(() => {
    const context = prepareCanvas(canvas.current, size);
    if (!context || !bitmap) return;
    context.imageSmoothingEnabled = scale < 1;
    context.drawImage(bitmap, view.x, view.y, bitmap.width * scale, bitmap.height * scale);
    drawBandLabels(context, bands, (row) => view.y + row * scale, size.height);
    if (focusedCell === undefined) return;
    context.strokeStyle = SURFACES[theme].text;
    context.strokeRect(
      view.x + (focusedCell % columns) * scale - 2,
      view.y + Math.floor(focusedCell / columns) * scale - 2,
      scale + 4,
      scale + 4,
    );
  }, [bitmap, bands, view, scale, size, focusedCell, columns, theme]);

  const cellUnder = ({ clientX, clientY, currentTarget }: MouseEvent): number | null => {
    const { left, top } = currentTarget.getBoundingClientRect();
    const [column, row] = [Math.floor((clientX - left - view.x) / scale), Math.floor((clientY - top - view.y) / scale)];
    return column >= 0 && column < columns && row >= 0 && row * columns + column < cellCount
      ? row * columns + column
      : null;
  };
  const onKeyDown = (event: KeyboardEvent<HTMLCanvasElement>): void => {
    const current = focus?.cell ?? 0;
    const moves = movesOf(Math.ceil(KEY_STEP_PIXELS / scale), columns, cellCount);
    if (event.key === "Enter") onOpen(current);
    if (!Object.hasOwn(moves, event.key) || !behaviour.current) return;
    event.preventDefault();
    const cell = Math.min(Math.max(current + moves[event.key], 0), cellCount - 1);
    const [x, y] = [((cell % columns) + 0.5) * side, (Math.floor(cell / columns) + 0.5) * side];
    const selection = select(event.currentTarget);
    if (!moves[event.key]) behaviour.current.scaleBy(selection, event.key === "-" ? 0.5 : 2);
    behaviour.current.translateTo(selection, x, y);
    const { left, top } = event.currentTarget.getBoundingClientRect();
    const [shownX, shownY] = zoomTransform(event.currentTarget).apply([x, y]);
    setFocus({ cell, at: { x: left + shownX, y: top + shownY }, byKeyboard: true });
  };

  return (
    <div ref={frame} className={styles.picture}>
      <canvas
        ref={canvas}
        role="application"
        aria-label="Heatmap of the file. Arrow keys move, plus and minus zoom, and Enter opens the code."
        tabIndex={0}
        style={size}
        onKeyDown={onKeyDown}
        onBlur={() => setFocus(null)}
        onMouseLeave={() => setFocus(null)}
        onMouseMove={(event) => {
          const cell = cellUnder(event);
          setFocus(cell === null ? null : { cell, at: { x: event.clientX, y: event.clientY } });
        }}
        onClick={(event) => {
          const cell = cellUnder(event);
          if (cell !== null) onOpen(cell);
        }}
      />
      <div aria-live={focus?.byKeyboard ? "polite" : "off"}>
        {focus && <Tooltip at={focus.at}>{describe(focus.cell)}</Tooltip>}
      </div>
    </div>
  );
}

/** By key, how many cells it moves the focus. The keys that zoom move it by none. */
function movesOf(step: number, columns: number, cellCount: number): Record<string, number> {
  return {
    ArrowRight: step,
    ArrowLeft: -step,
    ArrowDown: step * columns,
    ArrowUp: -step * columns,
    Home: -cellCount,
    End: cellCount,
    "+": 0,
    "=": 0,
    "-": 0,
  };
}

/** Names each band of which enough is in view. */
function drawBandLabels(
  context: CanvasRenderingContext2D,
  bands: readonly Band[],
  topOf: (row: number) => number,
  height: number,
): void {
  context.font = '600 12px "Inter Variable", system-ui, sans-serif';
  context.textBaseline = "middle";
  context.fillStyle = SURFACES.light.text;
  for (const { label, firstRow, lastRow } of bands) {
    const [top, bottom] = [Math.max(0, topOf(firstRow)), Math.min(height, topOf(lastRow))];
    if (bottom - top >= LABEL_HEIGHT) context.fillText(label, 8, top + LABEL_HEIGHT / 2 + 1);
  }
}
