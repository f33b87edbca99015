import { useVirtualizer } from "@tanstack/react-virtual";
import { ChevronRight } from "lucide-react";
import { type KeyboardEvent, type ReactNode, useEffect, useId, useMemo, useRef, useState } from "react";
import { useTints } from "@/lib/client/use-tints";
import { useView } from "@/lib/client/view-state";
import type { Matches } from "@/lib/report/search-tree";
import { METRIC_NAMES, sizeIn } from "@/lib/report/sizes";
import { lineageOf, type TreeNode } from "@/lib/report/tree";
import type { Metric } from "@/lib/report/types";
import { formatBytes, formatShare } from "@/lib/util/wording";
import { ChunkName } from "../build/chunk-name";
import { LoadBadge } from "../build/load-badge";
import { CutName, Swatch } from "../ui/marks";
import { ariaSortOf, type Sort, SortButton } from "../ui/sorting";
import styles from "./composition.module.css";
import { tintOf } from "./node-look";
import { type TreeRow, treeRows } from "./tree-rows";

interface TreeTableProps {
  root: TreeNode;
  selected: TreeNode | null;
  matches: Matches | null;
  onSelect(node: TreeNode): void;
  onZoom(node: TreeNode): void;
}

const ROW_HEIGHT = 26;
const INDENT = 13;
const PAGE_ROWS = 15;

/** The treemap's figures as an ARIA tree grid. Only the rows in view exist. */
export function TreeTable({ root, selected, matches, onSelect, onZoom }: TreeTableProps): ReactNode {
  const { state, change } = useView();
  const sort = state.sort || `-${state.metric}`;
  const id = useId();
  const body = useRef<HTMLDivElement>(null);
  const [toggled, setToggled] = useState<ReadonlyMap<string, boolean>>(new Map());
  const rows = useMemo(
    () => treeRows(root, { sort, matches, selected, toggled }),
    [root, sort, matches, selected, toggled],
  );
  const current = rows.findIndex((row) => row.node === selected);
  const virtualizer = useVirtualizer({
    count: rows.length,
    getScrollElement: () => body.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 8,
  });
  useEffect(() => {
    if (current >= 0) virtualizer.scrollToIndex(current);
  }, [current, virtualizer]);

  // What is open because of the selection must stay open when the selection moves on.
  const pinned = (): Map<string, boolean> =>
    new Map([
      ...toggled,
      ...(selected?.parent ? lineageOf(selected.parent) : []).map((node) => [node.id, true] as const),
    ]);
  const select = (node: TreeNode): void => {
    setToggled(pinned());
    onSelect(node);
  };
  const toggle = ({ node, isExpanded }: TreeRow): void => {
    setToggled(pinned().set(node.id, !isExpanded));
    onSelect(node);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const actions = keyActionsOf(rows, current, { select, toggle, zoom: onZoom });
    if (event.target !== event.currentTarget || !rows.length || !Object.hasOwn(actions, event.key)) return;
    event.preventDefault();
    actions[event.key]();
  };

  const visible = virtualizer.getVirtualItems();
  return (
    <div
      role="treegrid"
      aria-label="Composition"
      aria-rowcount={rows.length + 1}
      aria-activedescendant={visible.some(({ index }) => index === current) ? `${id}-${current}` : undefined}
      tabIndex={0}
      className={styles.tree}
      onKeyDown={onKeyDown}
    >
      <Headings root={root} sort={sort} onSort={(next) => change({ sort: next })} />
      <div
        ref={body}
        role="rowgroup"
        tabIndex={0}
        className={styles.body}
        // A click goes to the grid, which has the keys. From the keyboard, this is a stop for scrolling.
        onFocus={({ currentTarget }) => currentTarget.matches(":focus-visible") || currentTarget.parentElement?.focus()}
      >
        <div role="presentation" style={{ position: "relative", height: virtualizer.getTotalSize() }}>
          {visible.map(({ index, start }) => {
            const { node, depth, isExpanded } = rows[index];
            const isGroup = node.children.length > 0;
            return (
              <div
                key={node.id}
                id={`${id}-${index}`}
                role="row"
                aria-rowindex={index + 2}
                aria-level={depth + 1}
                aria-selected={index === current}
                aria-expanded={isGroup ? isExpanded : undefined}
                className={styles.line}
                style={{ top: start }}
                onClick={() => (isGroup ? toggle(rows[index]) : select(node))}
                onDoubleClick={() => isGroup && onZoom(node)}
              >
                <Cells row={rows[index]} root={root} />
              </div>
            );
          })}
        </div>
      </div>
    </div>
  );
}

interface RowActions {
  select(node: TreeNode): void;
  toggle(row: TreeRow): void;
  zoom(node: TreeNode): void;
}

/** What each key does at the `current` row, which is -1 for none. */
function keyActionsOf(
  rows: readonly TreeRow[],
  current: number,
  { select, toggle, zoom }: RowActions,
): Record<string, () => void> {
  const row = rows[current] as TreeRow | undefined;
  const group = row?.node.children.length ? row : undefined;
  const move = (index: number): void => select(rows[Math.min(Math.max(index, 0), rows.length - 1)].node);
  return {
    ArrowDown: () => move(current + 1),
    ArrowUp: () => move(current - 1),
    PageDown: () => move(current + PAGE_ROWS),
    PageUp: () => move(current - PAGE_ROWS),
    Home: () => move(0),
    End: () => move(rows.length),
    ArrowRight: () => (group && !group.isExpanded ? toggle(group) : move(current + 1)),
    ArrowLeft() {
      if (group?.isExpanded) toggle(group);
      else if (row?.depth && row.node.parent) select(row.node.parent);
    },
    Enter: () => group && zoom(group.node),
  };
}

/** There is room for one compressed size. */
const compressedOf = (metric: Metric): Metric => (metric === "brotli" ? "brotli" : "gzip");

function Headings({ root, sort, onSort }: { root: TreeNode; sort: Sort; onSort(sort: Sort): void }): ReactNode {
  const compressed = compressedOf(useView().state.metric);
  const heading = (key: string, label: string): ReactNode => (
    <div role="columnheader" aria-sort={ariaSortOf(sort, key)}>
      <SortButton columnKey={key} isNumber={key !== "name"} sort={sort} onSort={onSort}>
        {label}
      </SortButton>
    </div>
  );
  return (
    <div role="row" aria-rowindex={1} className={styles.heading}>
      {heading("name", "Name")}
      {heading("bytes", "Size")}
      {heading(compressed, METRIC_NAMES[compressed])}
      {root.coveredBytes ? (
        heading("unusedBytes", "Unused")
      ) : (
        <div role="columnheader" className={styles.share}>
          Share
        </div>
      )}
    </div>
  );
}

function Cells({ row: { node, depth }, root }: { row: TreeRow; root: TreeNode }): ReactNode {
  const { metric } = useView().state;
  const tint = tintOf(node, useTints());
  const compressed = node[compressedOf(metric)];
  const file = node.kind === "file" ? node.file : undefined;
  return (
    <>
      <div
        role="gridcell"
        className={styles.name}
        style={{ paddingLeft: depth * INDENT }}
        title={node.module?.path ?? node.name}
      >
        <span className={styles.twisty}>{node.children.length > 0 && <ChevronRight aria-hidden />}</span>
        {tint && <Swatch tint={tint} />}
        {file ? <ChunkName {...file} /> : <CutName name={node.name} />}
        {file && <LoadBadge file={file} />}
      </div>
      <div role="gridcell">{formatBytes(node.bytes)}</div>
      <div role="gridcell">{compressed ? formatBytes(compressed) : "–"}</div>
      {root.coveredBytes ? (
        <div role="gridcell" className="faint">
          {node.coveredBytes ? formatBytes(node.unusedBytes) : "–"}
        </div>
      ) : (
        <div role="gridcell" className={`faint ${styles.share}`}>
          {formatShare(sizeIn(node, metric), sizeIn(root, metric))}
        </div>
      )}
    </>
  );
}
