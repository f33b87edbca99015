import { sourceOf } from "../formats/layout";
import { originalOf, type OriginalPlace } from "../sourcemap/lookup";
import { generatedOf, mappingsOfSource } from "../sourcemap/reverse-lookup";
import type { Place } from "../sourcemap/types";
import { pageIndexOf } from "./generated-page";
import type { InspectedFile } from "./inspected-file";

/** A byte of the generated file, a position in it, or a source with perhaps a position in that. */
export type Target = { offset: number } | { generated: Place } | { source: number; original: Place | null };

export interface Location {
  /** Null for an original place that did not ship. */
  generated: (Place & { offset: number; page: number }) | null;
  original: (OriginalPlace & { path: string }) | null;
  /** The module that the byte is counted for, or the reason why there is none. */
  owner: string | null;
  /** All generated places of the original one. */
  twins: Place[];
}

const MOST_TWINS = 500;

export function locate(file: InspectedFile, target: Target, withTwins: boolean): Location {
  const { map, text, layout } = file;
  const described = (original: OriginalPlace | null): Location["original"] =>
    original && { ...original, path: file.pathOf(map?.sources[original.source]?.name) };
  let place: Place | undefined;
  if ("source" in target) {
    const first = map && mappingsOfSource(map, target.source)[0];
    const wanted =
      target.original ??
      (map && typeof first === "number"
        ? { line: map.mappings.originalLine[first], column: map.mappings.originalColumn[first] }
        : { line: 0, column: 0 });
    place = map
      ? (generatedOf(map, target.source, wanted)[0] ?? generatedOf(map, target.source, wanted, "after")[0])
      : undefined;
    if (!place)
      return {
        generated: null,
        original: described({ ...wanted, source: target.source, name: null }),
        owner: null,
        twins: [],
      };
  } else {
    place = "offset" in target ? text.placeAt(target.offset) : target.generated;
  }

  const line = Math.min(Math.max(place.line, 0), text.lineCount - 1);
  const offset = "offset" in target ? target.offset : Math.min(text.offsetAt(line, place.column), text.lineEnds[line]);
  const owner = layout.owners[layout.spanAt(offset)];
  // In a binary file the last mapping before a table does not speak for the table, nor one before data for that.
  const isInData = file.opened.entry.dataSpans?.some(({ start, end }) => start <= offset && offset < end);
  const original =
    map && !isInData && !(text.language === "binary" && owner < 0 && "offset" in target)
      ? originalOf(map, place)
      : null;
  return {
    generated: { ...place, offset, page: pageIndexOf(file, offset) },
    original: described(original),
    owner:
      owner === undefined
        ? null
        : owner < 0
          ? layout.reasonOf(owner)
          : file.pathOf(layout.sourceNames[sourceOf(owner)]),
    twins: withTwins && map && original ? generatedOf(map, original.source, original).slice(0, MOST_TWINS) : [],
  };
}
