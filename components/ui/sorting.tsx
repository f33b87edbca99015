import { ArrowDown, ArrowUp } from "lucide-react";
import type { ReactNode } from "react";
import styles from "./table.module.css";

/** A column's key, with a leading minus for descending. Empty for the natural order. */
export type Sort = string;
export type SortValue = string | number | null;

const collator = new Intl.Collator("en", { numeric: true });

export const sortKeyOf = (sort: Sort): string => sort.replace(/^-/, "");

function compare(a: SortValue, b: SortValue): number {
  if (typeof a === "number" && typeof b === "number") return a - b;
  return collator.compare(String(a ?? ""), String(b ?? ""));
}

/** Asks for each row's value once, as some take work to find. */
export function sorted<Row>(rows: readonly Row[], sort: Sort, valueOf: (row: Row) => SortValue): Row[] {
  const direction = sort.startsWith("-") ? -1 : 1;
  return rows
    .map((row) => ({ row, value: valueOf(row) }))
    .sort((a, b) => direction * compare(a.value, b.value))
    .map(({ row }) => row);
}

export function ariaSortOf(sort: Sort, key: string): "ascending" | "descending" | undefined {
  if (sortKeyOf(sort) !== key) return undefined;
  return sort === key ? "ascending" : "descending";
}

interface SortButtonProps {
  columnKey: string;
  isNumber?: boolean;
  sort: Sort;
  onSort(sort: Sort): void;
  children: ReactNode;
}

/** Numbers start with the largest, and names with A. */
export function SortButton({ columnKey, isNumber, sort, onSort, children }: SortButtonProps): ReactNode {
  const direction = ariaSortOf(sort, columnKey);
  const descendsNext = direction ? direction === "ascending" : isNumber;
  return (
    <button type="button" className={styles.sort} onClick={() => onSort(descendsNext ? `-${columnKey}` : columnKey)}>
      {children}
      {direction && (direction === "ascending" ? <ArrowUp aria-hidden /> : <ArrowDown aria-hidden />)}
    </button>
  );
}
