import { type ReactNode, useMemo, useRef, useState } from "react";
import { METRIC_NAMES } from "@/lib/report/sizes";
import type { Sizes } from "@/lib/report/types";
import { formatBytes, plural } from "@/lib/util/wording";
import { Button } from "./button";
import { ExportButtons } from "./export-buttons";
import { type FittedColumn, useCrowdedOut } from "./fit-columns";
import { useShowMore } from "./show-more";
import { ariaSortOf, type Sort, SortButton, sorted, sortKeyOf, type SortValue } from "./sorting";
import styles from "./table.module.css";

export interface Column<Row> extends FittedColumn {
  label: string;
  /** What it is sorted by, and shown as unless there is a `cell`. */
  value?(row: Row): SortValue;
  cell?(row: Row): ReactNode;
  /** With this, the column is left out unless some row needs it. */
  isNeededBy?(row: Row): boolean;
}

interface TableProps<Row> {
  label: string;
  rows: readonly Row[];
  columns: (Column<Row> | false)[];
  /** How many rows are shown at first. */
  limit?: number;
  empty?: ReactNode;
  isCurrent?(row: Row): boolean;
  /** To keep the order outside, as in the URL. */
  sorting?: [Sort, (sort: Sort) => void];
  footer?: ReactNode;
  /** Offers every row as CSV or JSON, by the columns that have a `value`. */
  canExport?: boolean;
}

export function Table<Row>(props: TableProps<Row>): ReactNode {
  if (!props.rows.length) return <p className={styles.empty}>{props.empty ?? "Nothing to show."}</p>;
  return <FilledTable {...props} />;
}

function FilledTable<Row>({
  label,
  rows,
  columns: allColumns,
  limit = 100,
  isCurrent,
  sorting,
  footer,
  canExport,
}: TableProps<Row>): ReactNode {
  const ownSorting = useState<Sort>("");
  const [sort, setSort] = sorting ?? ownSorting;
  const columns = allColumns
    .filter((column) => column !== false)
    .filter(({ isNeededBy }) => !isNeededBy || rows.some(isNeededBy));
  const sortValue = columns.find((column) => column.key === sortKeyOf(sort))?.value;
  const ordered = useMemo(() => (sortValue ? sorted(rows, sort, sortValue) : rows), [rows, sort, sortValue]);
  const [shownRows, moreRows] = useShowMore(ordered, limit);

  const frame = useRef<HTMLDivElement>(null);
  const crowdedOut = useCrowdedOut(frame, columns);
  const [showsAll, setShowsAll] = useState(false);
  const shownColumns = showsAll ? columns : columns.filter(({ key }) => !crowdedOut.includes(key));
  // A bar only repeats a figure, so nobody misses it.
  const missed = columns.filter(({ key, shape }) => shape !== "bar" && crowdedOut.includes(key)).length;

  return (
    <>
      <div ref={frame} className={styles.frame}>
        <table className={styles.table} aria-label={label}>
          <thead>
            <tr>
              {shownColumns.map((column) => (
                <Heading key={column.key} column={column} sort={sort} onSort={rows.length > 1 ? setSort : null} />
              ))}
            </tr>
          </thead>
          <tbody>
            {shownRows.map((row, index) => (
              <tr key={index} aria-current={isCurrent?.(row) || undefined}>
                {shownColumns.map(({ key, shape, value, cell }) => (
                  <td key={key} className={shape && styles[shape]}>
                    {cell ? cell(row) : <div className="truncate">{value?.(row)}</div>}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {(moreRows || missed > 0 || footer || canExport) && (
        <div className={`row wrapping ${styles.foot}`}>
          {moreRows}
          {missed > 0 && (
            <Button look="quiet" onClick={() => setShowsAll(!showsAll)}>
              {showsAll ? "Fewer columns" : plural(missed, "more column")}
            </Button>
          )}
          {footer}
          {canExport && <ExportButtons label={label} rows={ordered} columns={columns} />}
        </div>
      )}
    </>
  );
}

interface HeadingProps<Row> {
  column: Column<Row>;
  sort: Sort;
  /** Null where there is nothing to sort. */
  onSort: ((sort: Sort) => void) | null;
}

function Heading<Row>({ column: { key, label, shape, value }, sort, onSort }: HeadingProps<Row>): ReactNode {
  let content: ReactNode = label;
  if (shape === "bar" || shape === "action") content = <span className="visually-hidden">{label}</span>;
  else if (value && onSort)
    content = (
      <SortButton columnKey={key} isNumber={shape === "number"} sort={sort} onSort={onSort}>
        {label}
      </SortButton>
    );
  return (
    <th scope="col" data-key={key} className={shape && styles[shape]} aria-sort={ariaSortOf(sort, key)}>
      {content}
    </th>
  );
}

/** The columns that nearly every table ends in. Estimated builds have no gzip sizes. */
export function sizeColumns<Row>(sizesOf: (row: Row) => Sizes | null): Column<Row>[] {
  return (["bytes", "gzip", "brotli"] as const).map((metric) => ({
    key: metric,
    label: METRIC_NAMES[metric],
    shape: "number",
    isNeededBy: metric === "brotli" ? (row) => sizesOf(row)?.brotli !== undefined : undefined,
    value: (row) => sizesOf(row)?.[metric] ?? 0,
    cell: (row) => {
      const size = sizesOf(row)?.[metric];
      return size ? formatBytes(size) : <span className="faint">–</span>;
    },
  }));
}
