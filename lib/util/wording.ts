const UNITS = ["kB", "MB", "GB", "TB"];

/** Decimal units with three significant digits, as browsers' network panels show them. */
export function formatBytes(bytes: number): string {
  let value = Math.abs(bytes);
  let unit = "B";
  for (const next of UNITS) {
    if (value < 999.5) break;
    [value, unit] = [value / 1000, next];
  }
  const decimals = unit === "B" ? 0 : decimalsOf(value);
  return `${bytes < 0 ? "−" : ""}${value.toFixed(decimals)} ${unit}`;
}

/** The bounds are those at which rounding adds a digit. */
function decimalsOf(value: number): number {
  if (value >= 99.95) return 0;
  return value >= 9.995 ? 1 : 2;
}

export const formatDelta = (bytes: number): string => (bytes > 0 ? "+" : "") + formatBytes(bytes);
export const formatCount = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ",");

export function formatShare(part: number, whole: number): string {
  const percent = whole ? (100 * part) / whole : 0;
  if (percent > 0 && percent < 0.1) return "<0.1%";
  const isRound = percent >= 99.95 || !percent;
  return `${percent.toFixed(isRound ? 0 : 1)}%`;
}

export const plural = (count: number, one: string, many: string = `${one}s`): string =>
  `${formatCount(count)} ${count === 1 ? one : many}`;

/** "a, b and 3 more" */
export function listOf(items: readonly string[], most: number = 3): string {
  const shown = items.length > most + 1 ? [...items.slice(0, most), `${items.length - most} more`] : items;
  return shown.length > 1 ? `${shown.slice(0, -1).join(", ")} and ${shown.at(-1)}` : (shown[0] ?? "");
}

export const shorten = (text: string, most: number): string =>
  text.length > most ? `${text.slice(0, most - 1)}…` : text;
