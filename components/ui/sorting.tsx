import { ArrowDown, ArrowUp } from "lucide-react";
import type { ReactNode } from "react";
import styles from "./table.module.css";

/** A column's key, with a leading minus for descending. Empty for the natural order. */
export type Sort = string;
export type SortValue = string | number | null;

const collator = new Intl.Collator("en", { numeric: true });

export const sortKeyOf = (sort: Sort): string => sort.replace(/^-/, "");

export function sorted<Row>(rows: readonly Row[], sort: Sort, valueOf: (row: Row) => SortValue): Row[] {
  const direction = sort.startsWith("-") ? -1 : 1;
  return rows.toSorted((rowA, rowB) => {
    const [a, b] = [valueOf(rowA), valueOf(rowB)];
    return (
      direction *
      (typeof a === "number" && typeof b === "number" ? a - b : collator.compare(String(a ?? ""), String(b ?? "")))
    );
  });
}

export const ariaSortOf = (sort: Sort, key: string): "ascending" | "descending" | undefined =>
  sortKeyOf(sort) !== key ? undefined : sort === key ? "ascending" : "descending";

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
