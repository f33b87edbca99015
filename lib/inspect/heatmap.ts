import { bitsPerSpan } from "../formats/deflate-walk";
import { type Owner, sourceOf } from "../formats/layout";
import { packageAt } from "../report/package-path";
import { placementOf } from "../sourcemap/fit";
import { getOrCreate } from "../util/collections";
import { type Heatmap, type HeatmapMode, SCALE_LEVELS } from "./heatmap-types";
import type { InspectedFile } from "./inspected-file";

const MOST_CELLS = 250_000;
// Single bytes are too noisy to show a rate.
const SMALLEST_RATE_WINDOW = 16;

/** What each mode needs besides the file. */
export interface HeatmapInputs {
  gzip(): Promise<Uint8Array>;
  usedBytes(): Promise<Uint8Array | null>;
}

export async function heatmapOf(file: InspectedFile, mode: HeatmapMode, inputs: HeatmapInputs): Promise<Heatmap> {
  const { length } = file.text.bytes;
  const bytesPerCell = Math.max(1, Math.ceil(length / MOST_CELLS));
  const heatmap: Heatmap = {
    bytesPerCell,
    cells: new Uint32Array(Math.ceil(length / bytesPerCell)),
    categories: [],
    scale: null,
  };
  if (mode === "package" || mode === "source") paintOwners(heatmap, file, mode);
  else if (mode === "mapped") paintSoundness(heatmap, file);
  else if (mode === "coverage") paintCoverage(heatmap, await inputs.usedBytes());
  else {
    const window = bytesPerCell * Math.ceil(SMALLEST_RATE_WINDOW / bytesPerCell);
    const ends = new Uint32Array(Math.ceil(length / window)).map((_, index) => Math.min(length, (index + 1) * window));
    const amounts = mode === "gzip" ? bitsPerSpan(await inputs.gzip(), ends) : new Float64Array(ends.length);
    if (mode === "density") for (const start of file.spans.start) amounts[Math.floor(start / window)] += 100;
    const most = mode === "gzip" ? 8 : 50;
    heatmap.scale = { most, unit: mode === "gzip" ? "bits per byte after gzip" : "mappings per 100 bytes" };
    heatmap.cells.forEach((_, cell) => {
      const index = Math.floor((cell * bytesPerCell) / window);
      heatmap.cells[cell] = Math.round(
        Math.min(1, amounts[index] / (ends[index] - index * window) / most) * (SCALE_LEVELS - 1),
      );
    });
  }
  return heatmap;
}

/** Gives a stretch of bytes to a category: all the cells whose first byte is in it. */
function paint({ cells, bytesPerCell, categories }: Heatmap, start: number, end: number, category: number): void {
  cells.fill(category, Math.ceil(start / bytesPerCell), Math.ceil(end / bytesPerCell));
  categories[category].bytes += end - start;
}

function paintOwners(heatmap: Heatmap, file: InspectedFile, mode: "package" | "source"): void {
  const { layout } = file;
  const byLabel = new Map<string, number>();
  const byOwner = new Map<Owner, number>();
  const categoryOf = (owner: Owner): number => {
    const path = owner < 0 ? null : file.pathOf(layout.sourceNames[sourceOf(owner)]);
    const name = path === null || mode === "source" ? path : packageAt(path)?.name;
    const label = name === null ? layout.reasonOf(owner) : (name ?? "Own code");
    const kind = name === null ? "none" : name === undefined ? "own" : mode;
    return getOrCreate(byLabel, `${kind} ${label}`, () => heatmap.categories.push({ label, kind, bytes: 0 }) - 1);
  };
  layout.forEach((start, end, owner) =>
    paint(
      heatmap,
      start,
      end,
      getOrCreate(byOwner, owner, () => categoryOf(owner)),
    ),
  );
}

function paintSoundness(heatmap: Heatmap, { spans, map, text }: InspectedFile): void {
  const [unmapped, mapped, suspect] = [0, 1, 2];
  heatmap.categories = [
    { label: "Unmapped", kind: "none", bytes: 0 },
    { label: "Mapped", kind: "good", bytes: 0 },
    { label: "Suspect: the mapping starts inside a word", kind: "bad", bytes: 0 },
  ];
  const suspects: number[] = [];
  for (let span = 0; map && span < spans.start.length; span++) {
    const isSound = placementOf(text, map.mappings, spans.mapping[span]) === "sound";
    paint(heatmap, spans.start[span], spans.end[span], isSound ? mapped : suspect);
    if (!isSound) suspects.push(spans.start[span]);
  }
  // One suspect among many sound mappings must still show.
  for (const start of suspects) heatmap.cells[Math.floor(start / heatmap.bytesPerCell)] = suspect;
  heatmap.categories[unmapped].bytes =
    text.bytes.length - heatmap.categories[mapped].bytes - heatmap.categories[suspect].bytes;
}

function paintCoverage(heatmap: Heatmap, used: Uint8Array | null): void {
  heatmap.categories = used
    ? [
        { label: "Never ran", kind: "bad", bytes: 0 },
        { label: "Ran", kind: "good", bytes: 0 },
      ]
    : [
        {
          label: "Not loaded while coverage was recorded",
          kind: "none",
          bytes: heatmap.cells.length * heatmap.bytesPerCell,
        },
      ];
  for (let start = 0, end; used && start < used.length; start = end) {
    end = used.indexOf(1 - used[start], start);
    if (end < 0) end = used.length;
    paint(heatmap, start, end, used[start]);
  }
}
