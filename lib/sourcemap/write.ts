import type { GeneratedRange } from "./decode-scopes";
import { encodeScopes } from "./encode-scopes";
import { encodeUtf8 } from "./encoding";
import { extensionField, itemOf } from "./extensions";
import { FUNCTION_MAPS_FIELD } from "./function-map";
import { BOUNDARY, type Mappings, NONE } from "./mappings";
import { SourceMapError } from "./problems";
import { encodeRangeLine } from "./range-mappings";
import { sourceText } from "./read";
import { scopesOf, scopeTreeOf } from "./scopes";
import type { MapPart, Place, SourceMap } from "./types";
import { encodeSigned } from "./vlq";

export interface WriteOptions {
  withSources?: boolean;
  asDataUrl?: boolean;
}

/** Extension fields that are lists beside `sources`, and so must follow them. */
const PER_SOURCE_FIELDS = [FUNCTION_MAPS_FIELD, "sourcesHash"];
const REWRITTEN_FIELDS = new Set([...PER_SOURCE_FIELDS, "rangeMappings", "scopes"]);
const MOST_LINES = 50_000_000;

/** A regular map with no sections. Fields that we do not know are carried over as they are. */
export function writeSourceMap(map: SourceMap, { withSources = true, asDataUrl = false }: WriteOptions = {}): string {
  const { sources } = map;
  const names = [...map.names];
  const nameIndexes = new Map(names.map((name, index) => [name, index]));
  const indexOfName = (name: string): number =>
    nameIndexes.get(name) ?? (nameIndexes.set(name, names.length), names.push(name) - 1);
  const scopes = {
    originals: sources.map(scopeTreeOf),
    ranges: map.parts.flatMap((part) => scopesOf(part).ranges.map((range) => placed(range, part))),
  };
  const ignoreList = sources.flatMap((source, index) => (source.ignored ? [index] : []));
  const carried = [...map.parts.toReversed(), map].flatMap((holder) =>
    [...holder.extensions.keys()]
      .filter((field) => !REWRITTEN_FIELDS.has(field))
      .map((field) => [field, extensionField(holder, field)]),
  );
  const perSource = PER_SOURCE_FIELDS.filter((field) => sources.some(({ part }) => part.extensions.has(field))).map(
    (field) => [
      field,
      sources.map(({ part, indexInPart }) => itemOf(extensionField(part, field), indexInPart) ?? null),
    ],
  );

  const json = JSON.stringify({
    version: 3,
    file: map.file ?? undefined,
    debugId: map.debugId ?? undefined,
    sources: sources.map((source) => source.name),
    sourcesContent: withSources && sources.some((source) => source.content) ? sources.map(sourceText) : undefined,
    ignoreList: ignoreList.length ? ignoreList : undefined,
    scopes: scopes.ranges.length || scopes.originals.some(Boolean) ? encodeScopes(scopes, indexOfName) : undefined,
    names,
    ...encodeMappings(map.mappings),
    ...(Object.fromEntries([...carried, ...perSource]) as object),
  });
  return asDataUrl ? `data:application/json;charset=utf-8;base64,${base64Of(encodeUtf8(json))}` : json;
}

/** A section's range, in the coordinates of the whole map. */
function placed(range: GeneratedRange, part: MapPart): GeneratedRange {
  const move = ({ line, column }: Place): Place => ({
    line: line + part.offset.line,
    column: line ? column : column + part.offset.column,
  });
  return {
    ...range,
    start: move(range.start),
    end: move(range.end),
    bindings: range.bindings.map((all) => all.map((binding) => ({ ...binding, from: move(binding.from) }))),
    callSite: range.callSite && { ...range.callSite, source: range.callSite.source + part.firstSource },
    children: range.children.map((child) => placed(child, part)),
  };
}

function encodeMappings(mappings: Mappings): { mappings: string; rangeMappings?: string } {
  const { line, column, source, originalLine, originalColumn, name, count } = mappings;
  if (line[count - 1] > MOST_LINES)
    throw new SourceMapError(`it has mappings on line ${line[count - 1]}, too far down to write without sections`);
  const last = { source: 0, originalLine: 0, originalColumn: 0, name: 0 };
  const step = (field: keyof typeof last, value: number): string => encodeSigned(-last[field] + (last[field] = value));
  const lines: string[] = [];
  const rangeLines: string[] = [];
  for (let index = mappings.firstFrom(0, 0); index < count;) {
    const current = line[index];
    const segments: string[] = [];
    const ranges: number[] = [];
    for (let lastColumn = 0; index < count && line[index] === current; index++) {
      // A section's start needs a segment only where the mapping before it would run on.
      const isCovered = index + 1 < count && line[index + 1] === current && column[index + 1] === column[index];
      if (source[index] === BOUNDARY && (isCovered || !(segments.length || mappings.isRange?.[index - 1]))) continue;
      if (mappings.isRange?.[index]) ranges.push(segments.length);
      let segment = encodeSigned(-lastColumn + (lastColumn = column[index]));
      if (source[index] >= 0)
        segment +=
          step("source", source[index]) +
          step("originalLine", originalLine[index]) +
          step("originalColumn", originalColumn[index]);
      segments.push(source[index] >= 0 && name[index] !== NONE ? segment + step("name", name[index]) : segment);
    }
    lines[current] = segments.join(",");
    if (ranges.length) rangeLines[current] = encodeRangeLine(ranges);
  }
  return { mappings: lines.join(";"), rangeMappings: rangeLines.join(";") || undefined };
}

function base64Of(bytes: Uint8Array): string {
  const pieces: string[] = [];
  for (let start = 0; start < bytes.length; start += 0x6000)
    pieces.push(btoa(String.fromCharCode(...bytes.subarray(start, start + 0x6000))));
  return pieces.join("");
}
