import type { BuildFile } from "../formats/build-file";
import { decodeDataUrl } from "../sourcemap/comments";
import type { Fit } from "../sourcemap/fit";
import { SourceMapError } from "../sourcemap/problems";
import { type ReadOptions, readSourceMap } from "../sourcemap/read";
import type { SourceMap } from "../sourcemap/types";
import { type Corrections, fitMap } from "./fit-map";
import type { GeneratedFile } from "./generated-file";
import type { MapLibrary } from "./map-library";

/** What became of a file's map. Plain data, which findings are made from. */
export type MapOutcome =
  | { status: "invalid"; cause: string }
  | { status: "mismatch"; fit: Fit; mapDebugId: string | null }
  | ({ status: "used"; mapDebugId: string | null; isEmpty: boolean } & Corrections);

export interface LoadedMap {
  outcome: MapOutcome;
  /** With its corrections made. Null only if it is invalid. */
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

  const fitted: ReturnType<typeof fitMap> = file ? fitMap(file, map) : { shift: 0, repairs: [] };
  if ("misfit" in fitted)
    return { map, through: [], outcome: { status: "mismatch", fit: fitted.misfit, mapDebugId: map.debugId } };
  const damage = map.problems.find((problem) => problem.losesMappings)?.message ?? fitted.damage;
  if (map.problems.some((problem) => problem.isOverflow)) fitted.repairs.push("original-positions");
  if (damage && map.isIndexMap) fitted.repairs.push("sections");
  const isEmpty = !map.mappings.source.subarray(0, map.mappings.count).some((source) => source >= 0);
  const chained = options.isForSizes ? { map, through: [] } : await library.followChains(map, path);
  return {
    ...chained,
    ...(chained.through.length > 0 && { firstStep: map }),
    outcome: { status: "used", ...fitted, mapDebugId: map.debugId, damage, isEmpty },
  };
}
