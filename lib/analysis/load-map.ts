import type { BuildFile } from "../formats/build-file";
import { decodeDataUrl } from "../sourcemap/comments";
import { type Fit, judgeFit, shiftMap } from "../sourcemap/fit";
import { SourceMapError } from "../sourcemap/problems";
import { type ReadOptions, readSourceMap } from "../sourcemap/read";
import type { SourceMap } from "../sourcemap/types";
import type { GeneratedFile } from "./generated-file";
import type { MapLibrary } from "./map-library";

/** What became of a file's map. Plain data, which findings are made from. */
export type MapOutcome =
  | { status: "invalid"; cause: string }
  | { status: "mismatch"; fit: Fit; mapDebugId: string | null }
  | { status: "used"; shift: number; mapDebugId: string | null; damage: string | null };

export interface LoadedMap {
  outcome: MapOutcome;
  /** Corrected for any shift. Null only if it is invalid. */
  map: SourceMap | null;
  /** The intermediate maps composed into `map`, and what it was before that. */
  through: string[];
  firstStep?: SourceMap;
}

/**
 * Reads a file's map, from `mapFile` or else from its own comment, and checks that the two belong together. `file` is
 * null where the build has only the map.
 */
export async function loadMap(
  file: GeneratedFile | null,
  mapFile: BuildFile | null,
  library: MapLibrary,
  options: Pick<ReadOptions, "isForSizes"> = {},
): Promise<LoadedMap> {
  const path = mapFile?.path ?? file?.path ?? "";
  let map: SourceMap;
  try {
    map = mapFile
      ? await library.read(mapFile, options)
      : readSourceMap(decodeDataUrl(file?.links.mapUrl ?? ""), options);
    map = file?.adaptMap?.(map) ?? map;
    // A chain is followed by original positions.
    if (options.isForSizes && library.mayContinue(map, path)) return await loadMap(file, mapFile, library);
  } catch (error) {
    if (error instanceof SourceMapError)
      return { map: null, through: [], outcome: { status: "invalid", cause: error.message } };
    throw error;
  }

  const verdict = file && judgeFit(file.text, map.mappings);
  if (file && verdict && (verdict.kind === "mismatch" || file.disowns?.(map)))
    return { map, through: [], outcome: { status: "mismatch", fit: verdict.fit, mapDebugId: map.debugId } };
  const shift = verdict?.kind === "shifted" ? verdict.lines : 0;
  if (shift) shiftMap(map, shift);
  const damage = map.problems.find((problem) => problem.losesMappings)?.message ?? null;
  const chained = options.isForSizes ? { map, through: [] } : await library.followChains(map, path);
  return {
    ...chained,
    ...(chained.through.length > 0 && { firstStep: map }),
    outcome: { status: "used", shift, mapDebugId: map.debugId, damage },
  };
}
