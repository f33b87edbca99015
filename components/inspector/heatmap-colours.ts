import { interpolateMagma, interpolateYlOrRd, rgb } from "d3";
import { colourOf, GROWN, NO_MODULE, OWN_CODE, SHRUNK, type Tint, tintOfName } from "@/lib/client/colours";
import type { Tints } from "@/lib/client/package-tints";
import type { Theme } from "@/lib/client/theme";
import { type Heatmap, type HeatmapCategory, SCALE_LEVELS } from "@/lib/inspect/heatmap-types";

const TINTS: Partial<Record<HeatmapCategory["kind"], Tint>> = {
  own: OWN_CODE,
  none: NO_MODULE,
  good: SHRUNK,
  bad: GROWN,
};

export function tintOfCategory({ kind, label }: HeatmapCategory, tints: Tints): Tint {
  return kind === "package" ? tints.ofPackage(label) : (TINTS[kind] ?? tintOfName(label));
}

/** From next to the background to far from it, in either theme. */
export const rampColour = (share: number, theme: Theme): string =>
  theme === "dark" ? interpolateMagma(0.08 + 0.9 * share) : interpolateYlOrRd(share);

/** The heatmap with one pixel per cell, in rows of `columns`. */
export function heatmapBitmap(
  { cells, categories, scale }: Heatmap,
  columns: number,
  theme: Theme,
  tints: Tints,
): OffscreenCanvas {
  const colours = scale
    ? Array.from({ length: SCALE_LEVELS }, (_, level) => rampColour(level / (SCALE_LEVELS - 1), theme))
    : categories.map((category) => colourOf(tintOfCategory(category, tints), "mark", theme));
  const palette = new Uint32Array(
    Uint8ClampedArray.from(colours.map((colour) => rgb(colour)).flatMap(({ r, g, b }) => [r, g, b, 255])).buffer,
  );
  const image = new ImageData(columns, Math.max(1, Math.ceil(cells.length / columns)));
  const pixels = new Uint32Array(image.data.buffer);
  for (let cell = 0; cell < cells.length; cell++) pixels[cell] = palette[cells[cell]];
  const canvas = new OffscreenCanvas(image.width, image.height);
  canvas.getContext("2d")?.putImageData(image, 0, 0);
  return canvas;
}

// Rows with a few bytes of something else in them do not end a band.
const STRAY_ROWS = 10;

export interface Band {
  label: string;
  firstRow: number;
  lastRow: number;
}

/** The stretches of one category that fill whole rows, where its name can be written. */
export function bandsOf({ cells, categories, scale }: Heatmap, columns: number): Band[] {
  const bands: Band[] = [];
  for (let start = 0, end = 0; !scale && start < cells.length; start = end) {
    while (cells[end] === cells[start]) end++;
    const [firstRow, lastRow] = [Math.ceil(start / columns), Math.floor(end / columns)];
    if (lastRow <= firstRow) continue;
    const { label } = categories[cells[start]];
    const last = bands.at(-1);

    if (last?.label === label && firstRow - last.lastRow <= STRAY_ROWS) last.lastRow = lastRow;
    else bands.push({ label, firstRow, lastRow });
  }
  return bands;
}
