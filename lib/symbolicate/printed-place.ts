import type { Place } from "../sourcemap/types";

export const formatPlace = ({ line, column }: Place): string => `${line + 1}:${column}`;

/** Reads "LINE:COLUMN", or "LINE" for its start. */
export function parsePlace(text: string): Place | null {
  const match = /^\s*([1-9]\d{0,9})(?::(\d{1,10}|0x[\da-f]{1,8}))?\s*$/i.exec(text);
  return match && { line: Number(match[1]) - 1, column: Number(match[2] ?? 0) };
}
