import type { Place } from "../sourcemap/types";

/** `12`, `12:34`, or `1:0x2f` for an address in a binary file. */
const PLACE = /^([1-9]\d{0,9})(?::(\d{1,10}|0x[\da-f]{1,8}))?$/i;

export const formatPlace = ({ line, column }: Place): string => `${line + 1}:${column}`;

/** Reads "LINE:COLUMN", or "LINE" for its start. */
export function parsePlace(text: string): Place | null {
  const match = PLACE.exec(text.trim());
  return match && { line: Number(match[1]) - 1, column: Number(match[2] ?? 0) };
}
