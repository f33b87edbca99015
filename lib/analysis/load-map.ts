import type { BuildFile } from "../formats/build-file";
import { decodeDataUrl } from "../sourcemap/comments";
import { type Fit, judgeFit, shiftMappings } from "../sourcemap/fit";
import { SourceMapError } from "../sourcemap/problems";
import { readSourceMap } from "../sourcemap/read";
import type { SourceMap } from "../sourcemap/types";
import type { GeneratedFile } from "./generated-file";

/** What became of a file's map. Plain data, which findings are made from. */
export type MapOutcome =
  | { status: "invalid"; cause: string }
  | { status: "mismatch"; fit: Fit; mapDebugId: string | null }
  | { status: "used"; shift: number; mapDebugId: string | null; damage: string | null };

export interface LoadedMap {
  outcome: MapOutcome;
  /** Corrected for any shift. Null only if it is invalid. */
  map: SourceMap | null;
}

/** Reads a file's map, from `mapFile` or else from its own comment, and checks that the two belong together. */
export async function loadMap(file: GeneratedFile, mapFile: BuildFile | null): Promise<LoadedMap> {
  let map: SourceMap;
  try {
    map = readSourceMap(mapFile ? await mapFile.read() : decodeDataUrl(file.links.mapUrl ?? ""));
  } catch (error) {
    if (error instanceof SourceMapError) return { map: null, outcome: { status: "invalid", cause: error.message } };
    throw error;
  }

  const verdict = judgeFit(file.text, map.mappings);
  if (verdict.kind === "mismatch")
    return { map, outcome: { status: "mismatch", fit: verdict.fit, mapDebugId: map.debugId } };
  const shift = verdict.kind === "shifted" ? verdict.lines : 0;
  if (shift) shiftMappings(map.mappings, shift);
  const damage = map.problems.find((problem) => problem.losesMappings)?.message ?? null;
  return { map, outcome: { status: "used", shift, mapDebugId: map.debugId, damage } };
}
