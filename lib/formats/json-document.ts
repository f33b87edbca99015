import { ByteRange } from "../sourcemap/byte-range";
import { utf8RangeOf } from "../sourcemap/encoding";
import { JsonScanner, JsonSyntaxError, OPEN_BRACE, OPEN_BRACKET, type RawJson } from "../sourcemap/json-scanner";

// `npm run build > stats.json` saves npm's and the tools' chatter above the JSON.
const LONGEST_BANNER = 64 * 1024;

export interface JsonOutline {
  /** The top-level fields, unparsed. Empty if the document is no object. */
  fields: Map<string, RawJson>;
  /** Why the document could not be read to its end. The fields before the fault are there. */
  fault: string | null;
}

/** The JSON in a file, as UTF-8, without any lines of log above it. */
export function jsonTextOf(bytes: Uint8Array | ByteRange): RawJson {
  const text = utf8RangeOf(ByteRange.of(bytes));
  if (new JsonScanner(text).peek() === OPEN_BRACE) return text;
  const head = text.head(LONGEST_BANNER);
  if (/^\[\s*[[\]{"\d]/.test(String.fromCharCode(...head.subarray(0, 32)))) return text;
  return text.slice(
    Math.max(
      0,
      head.findIndex((byte, at) => byte === OPEN_BRACE && head[at - 1] === 0x0a),
    ),
  );
}

export function outlineJson(json: RawJson): JsonOutline {
  const fields = new Map<string, RawJson>();
  const scanner = new JsonScanner(json);
  try {
    if (scanner.peek() !== OPEN_BRACE) return { fields, fault: null };
    scanner.eachField((key) => {
      // Noted first, so that a file cut off inside this field is still known by it.
      fields.set(key, json.slice(0, 0));
      fields.set(key, scanner.raw());
    });
    return { fields, fault: null };
  } catch (error) {
    if (error instanceof JsonSyntaxError) return { fields, fault: error.message };
    throw error;
  }
}

/** Whether no object or list starts here, as in an empty file or a log. */
export const holdsNoJson = (json: RawJson): boolean =>
  ![OPEN_BRACE, OPEN_BRACKET].includes(new JsonScanner(json).peek());

export const isObject = (raw: RawJson | undefined): boolean => raw?.firstByte === OPEN_BRACE;
export const isList = (raw: RawJson | undefined): boolean => raw?.firstByte === OPEN_BRACKET;
