export type Cell = string | number | null;

/** A spreadsheet would run a cell such as `=1+1` or ` @SUM(A1)`. An apostrophe before it makes it text. */
const STARTS_LIKE_FORMULA = /^\s*[=+\-@]|^[\t\r]/;
/** Excel takes a semicolon for the separator in many locales. */
const NEEDS_QUOTES = /[",;\r\n]/;

function csvCell(cell: Cell): string {
  if (typeof cell !== "string") return String(cell ?? "");
  const text = STARTS_LIKE_FORMULA.test(cell) ? `'${cell}` : cell;
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** With a byte-order mark, which Excel needs to read UTF-8. */
export const toCsv = (rows: readonly Cell[][]): string =>
  `\ufeff${rows.map((row) => `${row.map(csvCell).join(",")}\r\n`).join("")}`;
