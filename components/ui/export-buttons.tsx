import { type ReactNode } from "react";
import { download } from "@/lib/client/download";
import { toCsv } from "@/lib/util/csv";
import { Button } from "./button";
import { type SortValue } from "./sorting";
import type { Column } from "./table";

export function ExportButtons<Row>({
  label,
  rows,
  columns,
}: {
  label: string;
  rows: readonly Row[];
  columns: Column<Row>[];
}): ReactNode {
  const exported = columns.filter((column) => column.value);
  const cellsOf = (row: Row): SortValue[] => exported.map((column) => column.value?.(row) ?? null);
  const name = label.toLowerCase().replace(/\W+/g, "-");
  const asCsv = (): string => toCsv([exported.map((column) => column.label), ...rows.map(cellsOf)]);
  const asJson = (): string =>
    JSON.stringify(
      rows.map((row) => Object.fromEntries(cellsOf(row).map((cell, index) => [exported[index].key, cell]))),
      null,
      2,
    );
  return (
    <div className="row push not-on-phones" style={{ gap: 0 }}>
      <Button look="quiet" aria-label={`${label} as CSV`} onClick={() => download(`${name}.csv`, asCsv())}>
        CSV
      </Button>
      <Button look="quiet" aria-label={`${label} as JSON`} onClick={() => download(`${name}.json`, asJson())}>
        JSON
      </Button>
    </div>
  );
}
