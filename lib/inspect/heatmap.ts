import { bitsPerSpan } from "../formats/deflate-walk";
import { type Owner, sourceOf } from "../formats/layout";
import { packageAt } from "../report/package-path";
import { placementOf } from "../sourcemap/fit";
import { getOrCreate } from "../util/collections";
import { type Heatmap, type HeatmapCategory, type HeatmapMode, SCALE_LEVELS } from "./heatmap-types";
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
  else if (mode === "gzip") await paintGzip(heatmap, length, inputs);
  else paintDensity(heatmap, file);
  return heatmap;
}

async function paintGzip(heatmap: Heatmap, length: number, inputs: HeatmapInputs): Promise<void> {
  const ends = windowEnds(heatmap, length);
  paintRates(heatmap, ends, bitsPerSpan(await inputs.gzip(), ends), { most: 8, unit: "bits per byte after gzip" });
}

function paintDensity(heatmap: Heatmap, { text, spans }: InspectedFile): void {
  const ends = windowEnds(heatmap, text.bytes.length);
  const window = windowOf(heatmap);
  const amounts = new Float64Array(ends.length);
  for (const start of spans.start) amounts[Math.floor(start / window)] += 100;
  paintRates(heatmap, ends, amounts, { most: 50, unit: "mappings per 100 bytes" });
}

/** The bytes over which a rate is taken: a whole number of cells. */
const windowOf = ({ bytesPerCell }: Heatmap): number => bytesPerCell * Math.ceil(SMALLEST_RATE_WINDOW / bytesPerCell);

function windowEnds(heatmap: Heatmap, length: number): Uint32Array {
  const window = windowOf(heatmap);
  return new Uint32Array(Math.ceil(length / window)).map((_, index) => Math.min(length, (index + 1) * window));
}

/** `amounts` are by window. A cell shows its window's amount per byte. */
function paintRates(
  heatmap: Heatmap,
  ends: Uint32Array,
  amounts: ArrayLike<number>,
  scale: NonNullable<Heatmap["scale"]>,
): void {
  const { cells, bytesPerCell } = heatmap;
  const window = windowOf(heatmap);
  heatmap.scale = scale;
  for (let cell = 0; cell < cells.length; cell++) {
    const index = Math.floor((cell * bytesPerCell) / window);
    const rate = amounts[index] / (ends[index] - index * window);
    cells[cell] = Math.round(Math.min(1, rate / scale.most) * (SCALE_LEVELS - 1));
  }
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
  const describe = (owner: Owner): Omit<HeatmapCategory, "bytes"> => {
    if (owner < 0) return { label: layout.reasonOf(owner), kind: "none" };
    const path = file.pathOf(layout.sourceNames[sourceOf(owner)]);
    if (mode === "source") return { label: path, kind: "source" };
    const name = packageAt(path)?.name;
    return name === undefined ? { label: "Own code", kind: "own" } : { label: name, kind: "package" };
  };
  const categoryOf = (owner: Owner): number => {
    const { label, kind } = describe(owner);
    return getOrCreate(byLabel, `${kind} ${label}`, () => heatmap.categories.push({ label, kind, bytes: 0 }) - 1);
  };
  layout.forEach((start, end, owner) => {
    const category = getOrCreate(byOwner, owner, () => categoryOf(owner));
    paint(heatmap, start, end, category);
  });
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
  if (!used) {
    const bytes = heatmap.cells.length * heatmap.bytesPerCell;
    heatmap.categories = [{ label: "Not loaded while coverage was recorded", kind: "none", bytes }];
    return;
  }
  heatmap.categories = [
    { label: "Never ran", kind: "bad", bytes: 0 },
    { label: "Ran", kind: "good", bytes: 0 },
  ];
  for (let start = 0, end; start < used.length; start = end) {
    end = used.indexOf(1 - used[start], start);
    if (end < 0) end = used.length;
    paint(heatmap, start, end, used[start]);
  }
}
