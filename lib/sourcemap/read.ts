import type { ByteRange } from "./byte-range";
import { decodeMappings } from "./decode-mappings";
import { fieldOf, optionalString, readDebugId, readExtensions, readNames, readSources, readUsedNames } from "./fields";
import { JsonSyntaxError, parseRaw, QUOTE } from "./json-scanner";
import { mapLimits } from "./limits";
import { comparePlaces } from "./lookup";
import { BOUNDARY, Mappings } from "./mappings";
import { countLines, exceedsSegments, mappingsTextOf } from "./mappings-text";
import { isRamMap, undoDoubledWrappers } from "./metro-fields";
import { MapLimitError, ProblemLog, SourceMapError } from "./problems";
import { markRangeMappings } from "./range-mappings";
import { asMapError, type ScannedMap, type ScannedSection, scanSourceMap } from "./scan";
import { type LineRange, skimTo, wholeOf } from "./skim-mappings";
import type { MapPart, Place, Source, SourceMap } from "./types";

export type MapHeader = Pick<SourceMap, "file" | "debugId">;

/** What a reader can do without, which is quicker. Problems in what is left out go unseen. */
export interface ReadOptions {
  /** The mappings and names of other generated lines may be left out. */
  lines?: LineRange;
  /** Original positions and names are left out. */
  isForSizes?: boolean;
}

/** Reads a regular or index map, tolerantly: what can be used is, and the rest is listed in `problems`. */
export function readSourceMap(bytes: Uint8Array | ByteRange, { lines, isForSizes }: ReadOptions = {}): SourceMap {
  const { map: scanned } = scanSourceMap(bytes);
  return asMapError(() => {
    const log = new ProblemLog();
    const map: SourceMap = {
      ...headerOf(scanned, log),
      sources: [],
      names: [],
      mappings: new Mappings(!isForSizes),
      isIndexMap: scanned.sections !== undefined,
      parts: [],
      extensions: readExtensions(scanned),
      problems: log.problems,
    };
    append(scanned, { line: 0, column: 0 }, map, log, isRamMap(map) ? undefined : lines);
    if (map.isIndexMap) map.mappings.sort();
    if (isRamMap(map)) undoDoubledWrappers(map);
    return map;
  });
}

/** What a map says about its generated file, without the cost of decoding it. */
export function readMapHeader(bytes: Uint8Array | ByteRange): MapHeader {
  return asMapError(() => headerOf(scanSourceMap(bytes).map, new ProblemLog()));
}

/** A source's original text, or null if the map does not carry it in readable form. */
export function sourceText(source: Source): string | null {
  try {
    return source.content && (parseRaw(source.content) as string);
  } catch (error) {
    if (error instanceof JsonSyntaxError) return null;
    throw error;
  }
}

function headerOf(scanned: ScannedMap, log: ProblemLog): MapHeader {
  return { file: optionalString(scanned, "file", log), debugId: readDebugId(scanned, log) };
}

function append(scanned: ScannedMap, offset: Place, map: SourceMap, log: ProblemLog, lines?: LineRange): void {
  if (fieldOf(scanned, "version") !== 3) log.add("version", "must be the number 3");
  if (scanned.sections) {
    if (scanned.fields.has("mappings")) log.add("mappings", "must not stand beside sections");
    appendSections(scanned.sections, offset, map, log);
  } else if (scanned.fields.has("sections")) {
    log.fatal("sections", "must be a list");
  } else {
    appendPart(scanned, offset, map, log, lines);
  }
}

function appendPart(scanned: ScannedMap, offset: Place, map: SourceMap, log: ProblemLog, lines?: LineRange): void {
  const raw = scanned.fields.get("mappings");
  if (raw?.firstByte !== QUOTE) log.fatal("mappings", raw ? "must be a string" : "is missing");
  const text = mappingsTextOf(raw, scanned.mayEscapeMappings);

  if (exceedsSegments(text, mapLimits.mappingCount - map.mappings.count))
    throw new MapLimitError(
      `mappings has more segments than the limit of ${mapLimits.mappingCount} (CHUNKSCOPE_MAX_MAPPINGS)`,
    );

  // A range mapping reaches across lines, and scopes use any name.
  const wantedLines = scanned.fields.has("rangeMappings") || scanned.fields.has("scopes") ? undefined : lines;
  const names = map.mappings.hasOriginals && !wantedLines ? readNames(scanned, log) : null;
  const part: MapPart = {
    offset,
    firstSource: map.sources.length,
    sourceCount: 0,
    firstName: map.names.length,
    names: names ?? [],
    firstMapping: map.mappings.count,
    extensions: readExtensions(scanned),
  };
  const sources = readSources(scanned, part, log);
  part.sourceCount = sources.length;
  map.parts.push(part);
  for (const source of sources) map.sources.push(source);
  if (names && !map.isIndexMap) map.names = names;
  else for (const name of names ?? []) map.names.push(name);
  const stretch = wantedLines ? skimTo(text, wantedLines) : wholeOf(text);
  decodeMappings(text, part, names?.length ?? Infinity, map.mappings, log, stretch);
  if (wantedLines) part.names = map.names = readUsedNames(scanned, map.mappings);

  const ranges = optionalString(scanned, "rangeMappings", log);
  if (ranges) markRangeMappings(ranges, part, countLines(text), map.mappings, log);
  // The sections of an index map are sorted together.
  if (stretch.cursor.isUnordered && !map.isIndexMap) map.mappings.sort();
}

function appendSections(sections: ScannedSection[], base: Place, map: SourceMap, log: ProblemLog): void {
  const { mappings } = map;
  let previous: Place | null = null;
  const failures: SourceMapError[] = [];
  sections.forEach((section, index) => {
    const field = `sections[${index}]`;
    if (!isPlace(section.offset)) return log.add(`${field}.offset`, "must hold a whole line and column", true);

    const { line, column } = section.offset;
    const offset = { line: base.line + line, column: line ? column : base.column + column };
    const last = mappings.count - 1;
    if (previous && comparePlaces(offset, previous) <= 0) {
      log.add(`${field}.offset`, "must come after the section before it");
    } else if (previous && comparePlaces(offset, { line: mappings.line[last], column: mappings.column[last] }) < 0) {
      log.add(`${field}.offset`, "lies inside the section before it");
      // Turbopack writes such sections. The text from here on is this section's, whatever the last one says.
      mappings.dropTrailing(offset.line, offset.column);
    }
    previous = offset;
    mappings.push(offset.line, offset.column, BOUNDARY);
    if (!section.map) return log.add(`${field}.map`, "must be a source map", true);
    const failure = appendSection(section.map, offset, map, log.within(`${field}.map`));
    if (!failure) return;
    failures.push(failure);
    log.add(field, `cannot be read (${failure.message})`, true);
  });
  if (failures.length && failures.length === sections.length) throw failures[0];
}

/** A section that cannot be read leaves no mappings, and costs the others nothing. Returns its fault. */
function appendSection(scanned: ScannedMap, offset: Place, map: SourceMap, log: ProblemLog): SourceMapError | null {
  const { count } = map.mappings;
  try {
    asMapError(() => {
      headerOf(scanned, log);
      append(scanned, offset, map, log);
    });
    return null;
  } catch (error) {
    if (!(error instanceof SourceMapError) || error instanceof MapLimitError) throw error;
    map.mappings.isRange?.fill(0, count);
    map.mappings.count = count;
    return error;
  }
}

function isPlace(value: unknown): value is Place {
  const { line, column } = (value ?? {}) as Record<string, unknown>;
  return [line, column].every((part) => Number.isInteger(part) && Number(part) >= 0 && Number(part) < 2 ** 31);
}
