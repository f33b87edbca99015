import { type Owner, sourceOf } from "../formats/layout";
import { originalOf, type OriginalPlace } from "../sourcemap/lookup";
import { generatedOf, mappingsOfSource } from "../sourcemap/reverse-lookup";
import type { Place, SourceMap } from "../sourcemap/types";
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
  const { map, text } = file;
  if ("offset" in target) return locateByte(file, text.placeAt(target.offset), target.offset, withTwins);
  if ("generated" in target) return locateByte(file, target.generated, null, withTwins);

  const { source } = target;
  const wanted = target.original ?? firstMappedPlaceOf(map, source);
  const place = map && (generatedOf(map, source, wanted)[0] ?? generatedOf(map, source, wanted, "after")[0]);
  if (place) return locateByte(file, place, null, withTwins);
  return { generated: null, original: withPath(file, { ...wanted, source, name: null }), owner: null, twins: [] };
}

function firstMappedPlaceOf(map: SourceMap | null, source: number): Place {
  const first = map ? mappingsOfSource(map, source).at(0) : undefined;
  if (!map || first === undefined) return { line: 0, column: 0 };
  return { line: map.mappings.originalLine[first], column: map.mappings.originalColumn[first] };
}

/** `byte` is the offset that was asked for, if the question was no place. */
function locateByte(file: InspectedFile, place: Place, byte: number | null, withTwins: boolean): Location {
  const { map, text, layout } = file;
  const line = Math.min(Math.max(place.line, 0), text.lineCount - 1);
  const offset = byte ?? Math.min(text.offsetAt(line, place.column), text.lineEnds[line]);
  const owner = layout.owners[layout.spanAt(offset)];
  // In a binary file the last mapping before a table does not speak for the table, nor one before data for that.
  const isInTable = text.language === "binary" && owner < 0 && byte !== null;
  const isInData = file.opened.entry.dataSpans?.some(({ start, end }) => start <= offset && offset < end);
  const original = map && !isInData && !isInTable ? originalOf(map, place) : null;
  return {
    generated: { ...place, offset, page: pageIndexOf(file, offset) },
    original: original && withPath(file, original),
    owner: owner === undefined ? null : nameOfOwner(file, owner),
    twins: withTwins && map && original ? generatedOf(map, original.source, original).slice(0, MOST_TWINS) : [],
  };
}

function withPath(file: InspectedFile, original: OriginalPlace): Location["original"] {
  return { ...original, path: file.pathOf(file.map?.sources[original.source]?.name) };
}

function nameOfOwner(file: InspectedFile, owner: Owner): string {
  const { layout } = file;
  return owner < 0 ? layout.reasonOf(owner) : file.pathOf(layout.sourceNames[sourceOf(owner)]);
}
