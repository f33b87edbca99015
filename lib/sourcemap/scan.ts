import { ByteRange } from "./byte-range";
import { hasTextAt, utf8RangeOf } from "./encoding";
import { JsonScanner, JsonSyntaxError, OPEN_BRACE, OPEN_BRACKET, type RawJson } from "./json-scanner";
import { mapLimits } from "./limits";
import { SourceMapError } from "./problems";

/** Where the fields of a map lie. Nothing large is decoded. */
export interface ScannedMap {
  fields: Map<string, RawJson>;
  /** False spares a search of `mappings` for backslashes. */
  mayEscapeMappings: boolean;
  /** Set when `sourcesContent` is a list; otherwise that field is in `fields`. */
  contents?: { raw: RawJson; first: number }[];
  /** Set when `sections` is a list; otherwise that field is in `fields`. */
  sections?: ScannedSection[];
}

export interface ScannedSection {
  offset?: unknown;
  map?: ScannedMap;
}

export interface ScanResult {
  map: ScannedMap;
  /** The JSON text, without a byte-order mark or guard line. */
  json: ByteRange;
}

const GUARD = ")]}'";
const LONGEST_GUARD_LINE = 4096;

export function scanSourceMap(bytes: Uint8Array | ByteRange, maxNesting: number = mapLimits.mapNesting): ScanResult {
  const json = withoutGuard(utf8RangeOf(ByteRange.of(bytes)));
  const head = json.slice(0, 32).load();
  const scanner = new JsonScanner(json);
  const first = scanner.peek();
  if (first < 0) throw new SourceMapError("it is empty");
  if (first === 0x3c) throw new SourceMapError("it is a web page, probably a server's error page, not JSON");
  if (hasTextAt(head, 0, "version https://git-lfs")) throw new SourceMapError("it is a Git LFS pointer");
  if (head[0] === 0x1f && head[1] === 0x8b) throw new SourceMapError("it is still gzip-compressed");
  if (first !== OPEN_BRACE) throw new SourceMapError("it is not a JSON object");
  return { map: asMapError(() => scanMap(scanner, maxNesting, maxNesting)), json };
}

/** Runs `read`, reporting a fault of JSON syntax as a fault of the map. */
export function asMapError<T>(read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof JsonSyntaxError ? new SourceMapError(error.message) : error;
  }
}

function withoutGuard(text: ByteRange): ByteRange {
  const head = text.head(LONGEST_GUARD_LINE);
  if (!hasTextAt(head, 0, GUARD)) return text;
  const lineEnd = head.findIndex((byte) => byte === 0x0a || byte === 0x0d);
  return text.slice(lineEnd < 0 ? GUARD.length : lineEnd);
}

function scanMap(scanner: JsonScanner, levelsLeft: number, maxNesting: number): ScannedMap {
  const map: ScannedMap = { fields: new Map(), mayEscapeMappings: false };
  scanner.eachField((key) => {
    const isList = scanner.peek() === OPEN_BRACKET;
    if (key === "sourcesContent" && isList) {
      const contents: ScannedMap["contents"] = (map.contents = []);
      scanner.eachItem(() => contents.push({ first: scanner.peek(), raw: scanner.raw() }));
    } else if (key === "sections" && isList) {
      if (!levelsLeft)
        throw new SourceMapError(
          `its sections nest deeper than the limit of ${maxNesting} (CHUNKSCOPE_MAX_MAP_NESTING)`,
        );
      const sections: ScannedSection[] = (map.sections = []);
      scanner.eachItem(() => sections.push(scanSection(scanner, levelsLeft - 1, maxNesting)));
    } else {
      map.fields.set(key, scanner.raw());
      if (key === "mappings") map.mayEscapeMappings = scanner.mayHaveEscapes;
    }
  });
  return map;
}

function scanSection(scanner: JsonScanner, levelsLeft: number, maxNesting: number): ScannedSection {
  const section: ScannedSection = {};
  if (scanner.peek() !== OPEN_BRACE) scanner.skip();
  else {
    scanner.eachField((key) => {
      if (key === "offset") section.offset = scanner.value();
      else if (key === "map" && scanner.peek() === OPEN_BRACE) section.map = scanMap(scanner, levelsLeft, maxNesting);
      else scanner.skip();
    });
  }
  return section;
}
