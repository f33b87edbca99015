import { type ReactNode, useMemo, useState } from "react";
import { METRIC_NAMES } from "@/lib/report/sizes";
import type { Sizes } from "@/lib/report/types";
import { formatBytes, formatCount } from "@/lib/util/wording";
import { Button } from "./button";
import { ExportButtons } from "./export-buttons";
import { ariaSortOf, type Sort, SortButton, sorted, sortKeyOf, type SortValue } from "./sorting";
import styles from "./table.module.css";

export interface Column<Row> {
  key: string;
  label: string;
  /** `wide` takes the spare width. `bar` and `action` have no visible heading. */
  shape?: "wide" | "number" | "bar" | "action";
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

const MORE_ROWS = 200;

export function Table<Row>({
  label,
  rows,
  columns: allColumns,
  limit = 100,
  empty,
  isCurrent,
  sorting,
  footer,
  canExport,
}: TableProps<Row>): ReactNode {
  const ownSorting = useState<Sort>("");
  const [sort, setSort] = sorting ?? ownSorting;
  const [extra, setExtra] = useState(0);
  const columns = allColumns
    .filter((column) => column !== false)
    .filter(({ isNeededBy }) => !isNeededBy || rows.some(isNeededBy));
  const sortValue = columns.find((column) => column.key === sortKeyOf(sort))?.value;
  const ordered = useMemo(() => (sortValue ? sorted(rows, sort, sortValue) : rows), [rows, sort, sortValue]);
  const hidden = rows.length - limit - extra;
  if (!rows.length)
    return (
      <p className={styles.foot} style={{ border: 0, paddingBlock: 14 }}>
        {empty ?? "Nothing to show."}
      </p>
    );

  return (
    <>
      <div className={styles.frame}>
        <table className={styles.table} aria-label={label}>
          <thead>
            <tr>
              {columns.map(({ key, label: heading, shape, value }) => (
                <th key={key} scope="col" className={shape && styles[shape]} aria-sort={ariaSortOf(sort, key)}>
                  {shape === "bar" || shape === "action" ? (
                    <span className="visually-hidden">{heading}</span>
                  ) : value && rows.length > 1 ? (
                    <SortButton columnKey={key} isNumber={shape === "number"} sort={sort} onSort={setSort}>
                      {heading}
                    </SortButton>
                  ) : (
                    heading
                  )}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {ordered.slice(0, limit + extra).map((row, index) => (
              <tr key={index} aria-current={isCurrent?.(row) || undefined}>
                {columns.map(({ key, shape, value, cell }) => (
                  <td key={key} className={shape && styles[shape]}>
                    {cell ? cell(row) : <div className="truncate">{value?.(row)}</div>}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {(hidden > 0 || footer || canExport) && (
        <div className={`row ${styles.foot}`} style={{ paddingInline: 7, paddingBlock: 2 }}>
          {hidden > 0 && (
            <Button look="quiet" onClick={() => setExtra(extra + MORE_ROWS)}>
              Show {hidden > MORE_ROWS ? `${MORE_ROWS} of ` : ""}
              {formatCount(hidden)} more
            </Button>
          )}
          {footer}
          {canExport && <ExportButtons label={label} rows={ordered} columns={columns} />}
        </div>
      )}
    </>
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
