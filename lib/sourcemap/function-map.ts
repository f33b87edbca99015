import { extensionField, itemOf } from "./extensions";
import { comparePlaces } from "./lookup";
import type { Place, Source } from "./types";
import { decodeUnsigned, toSigned } from "./vlq";

export const FUNCTION_MAPS_FIELD = "x_facebook_sources";

const metroMetadataOf = (source: Source): unknown =>
  itemOf(extensionField(source.part, FUNCTION_MAPS_FIELD), source.indexInPart) ?? null;

/**
 * The function around an original position, by Metro's function map. Its segments are a column, a name and perhaps a
 * line, all as steps. Lines count from 1, and `;` resets the column without advancing the line.
 */
export function functionMapNameAt(source: Source, place: Place): string | null {
  const functionMap = itemOf(metroMetadataOf(source), 0);
  const mappings = itemOf(functionMap, "mappings");
  if (typeof mappings !== "string") return null;
  let line = 0;
  let name = 0;
  let found: unknown;
  for (const group of mappings.split(";")) {
    let column = 0;
    for (const segment of group.split(",").filter(Boolean)) {
      const [columnStep = 0, nameStep = 0, lineStep = 0] = decodeUnsigned(segment)?.map(toSigned) ?? [];
      column += columnStep;
      name += nameStep;
      line += lineStep;
      if (comparePlaces({ line, column }, place) <= 0) found = itemOf(itemOf(functionMap, "names"), name);
    }
  }
  return typeof found === "string" ? found : null;
}
