export const HEATMAP_MODES = ["package", "source", "density", "mapped", "gzip", "coverage"] as const;
export type HeatmapMode = (typeof HEATMAP_MODES)[number];

export interface HeatmapCategory {
  label: string;
  kind: "package" | "source" | "own" | "none" | "good" | "bad";
  bytes: number;
}

/** A file in reading order, cut into cells of equal length. */
export interface Heatmap {
  bytesPerCell: number;
  /** An index into `categories`, or on a scale a level from 0 to `SCALE_LEVELS - 1`. */
  cells: Uint32Array;
  categories: HeatmapCategory[];
  scale: { most: number; unit: string } | null;
}

export const SCALE_LEVELS = 64;
