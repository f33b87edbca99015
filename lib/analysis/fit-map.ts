import type { MapRepair } from "../report/types";
import { findColumnRepair, repairColumns } from "../sourcemap/column-repair";
import { correctEdits, type Edit, findEdits } from "../sourcemap/edits";
import { detectEncoding } from "../sourcemap/encoding";
import { type Fit, judgeFit, shiftMap } from "../sourcemap/fit";
import { dropMisfitSections } from "../sourcemap/misfit-sections";
import type { SourceMap } from "../sourcemap/types";
import { plural } from "../util/wording";
import type { GeneratedFile } from "./generated-file";

/** What had to be done to a map to make it fit its file. */
export interface Corrections {
  /** In lines. */
  shift: number;
  /** On the first line whose columns were moved. */
  columnShift?: number;
  /** That line. */
  shiftedLine?: number;
  /** Where the file was changed within a line, after the map was written. */
  edits?: Edit[];
  repairs: MapRepair[];
  /** What was given up. */
  damage?: string;
}

/** Corrects the map in place. If it describes other code, returns how badly it fits. */
export function fitMap(file: GeneratedFile, map: SourceMap): Corrections | { misfit: Fit } {
  const { text } = file;
  const verdict = judgeFit(text, map.mappings);
  if (file.disowns?.(map)) return { misfit: verdict.fit };
  if (verdict.kind === "shifted") {
    shiftMap(map, verdict.lines);
    return { shift: verdict.lines, repairs: [] };
  }

  const isText = file.kind === "js" || file.kind === "css";
  const hasMark = detectEncoding(file.bytes).markLength > 0;
  const repair = isText && findColumnRepair(text, map.mappings, verdict.fit, hasMark);
  if (repair) {
    shiftMap(map, repair.lines);
    repairColumns(text, map, repair);
    const [[shiftedLine, columnShift] = []] = repair.shifts;
    const repairs: MapRepair[] = repair.countsBytes ? ["byte-columns"] : [];
    if (columnShift) repairs.push(hasMark && columnShift < 0 ? "byte-order-mark" : "columns");
    return { shift: repair.lines, columnShift, shiftedLine, repairs };
  }
  const edited = isText ? findEdits(text, map.mappings) : [];
  const edits = edited.flatMap((line) => line.edits);
  // Only edits that are all certain excuse a map that mostly does not fit.
  const isExplained = verdict.kind === "fits" || edits.every(({ shift }) => shift !== null);
  if (edits.length && isExplained) {
    correctEdits(map.mappings, edited);
    const { kind } = judgeFit(text, map.mappings);
    return kind === "fits" ? { shift: 0, repairs: [], edits } : { misfit: verdict.fit };
  }
  if (verdict.kind === "fits") return { shift: 0, repairs: [] };

  const dropped = isText && dropMisfitSections(text, map);
  if (!dropped) return { misfit: verdict.fit };
  return { shift: 0, repairs: [], damage: `it has ${plural(dropped, "section")} for other code` };
}
