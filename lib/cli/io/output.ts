import { styleText } from "node:util";

export const EXIT = { done: 0, failedCheck: 1, unusable: 2 } as const;

export type Style = "bold" | "dim" | "red" | "yellow" | "green" | "cyan";

/** Names come from untrusted builds, and control characters in them could drive the terminal or a CI log. */
export const printable = (text: string): string => text.replace(/(?![\n\t])\p{Cc}/gu, "\ufffd");
export const oneLine = (text: string): string => text.replace(/\p{Cc}/gu, "\ufffd");

export function styled(style: Style, text: string): string {
  return process.stdout.isTTY && !process.env.NO_COLOR ? styleText(style, text) : text;
}

export const print = (text: string): void => void process.stdout.write(`${text}\n`);
export const printJson = (value: unknown): void => print(JSON.stringify(value));

/** Prints one line that may be too long to hold, no faster than it is read. It stops if the reader has gone. */
export async function printPieces(pieces: Iterable<string>): Promise<void> {
  for (const piece of pieces) if (await new Promise((resolve) => process.stdout.write(piece, resolve))) return;
  print("");
}

/** Replaces the line of progress on a terminal. Elsewhere it prints nothing. */
export function showProgress(text: string): void {
  if (process.stderr.isTTY)
    process.stderr.write(`\r\x1b[K${oneLine(text).slice(0, (process.stderr.columns || 80) - 1)}`);
}

export function printNote(text: string): void {
  showProgress("");
  process.stderr.write(`${printable(text)}\n`);
}

export const printError = (text: string): void => printNote(`chunkscope: ${text}`);

/** Columns of text. `alignments` has an `l` or `r` for each, and the first row is the heading. */
export function table(alignments: string, rows: string[][]): string {
  const cells = rows.map((row) => row.map(oneLine));
  const widths = [...alignments].map((_, column) =>
    cells.reduce((width, row) => Math.max(width, row[column]?.length ?? 0), 0),
  );
  const lines = cells.map((row) =>
    row
      .map((cell, column) => (alignments[column] === "r" ? cell.padStart(widths[column]) : cell.padEnd(widths[column])))
      .join("  ")
      .trimEnd(),
  );
  return [styled("dim", lines[0]), ...lines.slice(1)].join("\n");
}
