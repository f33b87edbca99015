import { ChevronRight } from "lucide-react";
import {
  type CSSProperties,
  Fragment,
  type MouseEvent,
  type PointerEvent,
  type ReactNode,
  useEffect,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
} from "react";
import { useTheme } from "@/lib/client/theme";
import { prepareCanvas, type Size, useSize } from "@/lib/client/use-size";
import { lineageOf } from "@/lib/report/tree";
import { type Point, Tooltip } from "../ui/surfaces";
import { type CellLook, drawTreemap } from "./draw-treemap";
import { type Cell, cellAt, cellForFinger, layoutTreemap } from "./layout-treemap";
import styles from "./treemap.module.css";

interface Linked<Node> {
  name: string;
  parent: Node | null;
  children: Node[];
}

interface TreemapProps<Node> {
  /** What it shows, for those who cannot see it, and where they find the same. */
  label: string;
  root: Node;
  selected: Node | null;
  /** The functions must keep their identity for as long as their answers hold. */
  valueOf(node: Node): number;
  lookOf(node: Node): CellLook;
  describe(node: Node): ReactNode;
  onSelect(node: Node): void;
  onZoom(node: Node): void;
  /** Shown at the end of the breadcrumbs. */
  summary?: ReactNode;
}

const ZOOM_MS = 180;

/** A click on a group zooms into it, and a click on anything else selects it. */
export function Treemap<Node extends Linked<Node>>({
  label,
  root,
  selected,
  valueOf,
  lookOf,
  describe,
  onSelect,
  onZoom,
  summary,
}: TreemapProps<Node>): ReactNode {
  const frame = useRef<HTMLDivElement>(null);
  const canvas = useRef<HTMLCanvasElement>(null);
  const size = useSize(frame);
  const theme = useTheme();
  const areFontsReady = useFontsReady();
  const cells = useMemo(() => layoutTreemap(root, valueOf, size), [root, valueOf, size]);
  const [pointer, setPointer] = useState<(Point & { inside: Point }) | null>(null);
  const hovered = pointer && cellAt(cells, pointer.inside.x, pointer.inside.y);
  const selectedCell = useMemo(() => {
    const lineage = new Set(selected ? lineageOf(selected) : []);
    return cells.findLast((cell) => lineage.has(cell.node));
  }, [cells, selected]);

  useLayoutEffect(() => {
    const context = prepareCanvas(canvas.current, size);
    if (context) drawTreemap(context, cells, lookOf, theme);
  }, [cells, lookOf, theme, size, areFontsReady]);

  // The new picture grows out of the cell that it was, so the eye can follow.
  const shown = useRef<{ root: Node; cells: Cell<Node>[] }>(null);
  useLayoutEffect(() => {
    const from = shown.current?.root !== root && shown.current?.cells.find((cell) => cell.node === root);
    shown.current = { root, cells };
    if (!from || window.matchMedia("(prefers-reduced-motion: reduce)").matches) return;
    const start = `translate(${from.x}px, ${from.y}px) scale(${from.width / size.width}, ${from.height / size.height})`;
    canvas.current?.animate({ transform: [start, "none"] }, { duration: ZOOM_MS, easing: "ease-out" });
  }, [root, cells, size]);

  const insideOf = ({ clientX, clientY, currentTarget }: MouseEvent): Point => {
    const { left, top } = currentTarget.getBoundingClientRect();
    return { x: clientX - left, y: clientY - top };
  };
  // Safari says of every click that a mouse made it, so this is noted when the pointer goes down.
  const isTouch = useRef(false);
  const onPointerMove = (event: PointerEvent): void => {
    if (event.pointerType !== "touch") setPointer({ x: event.clientX, y: event.clientY, inside: insideOf(event) });
  };
  const onClick = (event: MouseEvent): void => {
    const { x, y } = insideOf(event);
    const node = (isTouch.current ? cellForFinger(cells, x, y) : cellAt(cells, x, y))?.node;
    if (!node) return;
    if (node.children.length) onZoom(node);
    else if (event.detail === 2 && node.parent && node.parent !== root) onZoom(node.parent);
    else onSelect(node);
  };

  return (
    <>
      <ZoomCrumbs root={root} onZoom={onZoom} summary={summary} />
      <div
        ref={frame}
        className={styles.treemap}
        onClick={onClick}
        onPointerDown={({ pointerType }) => (isTouch.current = pointerType === "touch")}
        onPointerMove={onPointerMove}
        onPointerLeave={() => setPointer(null)}
      >
        <canvas ref={canvas} role="img" aria-label={label} style={size} />
        {selectedCell && <div className={styles.selected} style={boxOf(selectedCell)} />}
        {hovered && <div className={styles.hovered} style={boxOf(hovered)} />}
        {hovered && <Tooltip at={pointer}>{describe(hovered.node)}</Tooltip>}
      </div>
    </>
  );
}

function ZoomCrumbs<Node extends Linked<Node>>({
  root,
  onZoom,
  summary,
}: Pick<TreemapProps<Node>, "root" | "onZoom" | "summary">): ReactNode {
  return (
    <nav aria-label="Zoom" className={styles.crumbs}>
      {lineageOf(root).map((node, depth) => (
        <Fragment key={depth}>
          {depth > 0 && <ChevronRight aria-hidden />}
          <button
            type="button"
            className="truncate"
            aria-current={node === root ? "location" : undefined}
            onClick={() => onZoom(node)}
          >
            {node.name}
          </button>
        </Fragment>
      ))}
      <span className={`faint figure push truncate ${styles.summary}`}>{summary}</span>
    </nav>
  );
}

const boxOf = ({ x, y, width, height }: Point & Size): CSSProperties => ({ left: x, top: y, width, height });

/** A canvas does not draw itself again when a font arrives. */
function useFontsReady(): boolean {
  const [isReady, setIsReady] = useState(() => document.fonts.status === "loaded");
  useEffect(() => void document.fonts.ready.then(() => setIsReady(true)), []);
  return isReady;
}
