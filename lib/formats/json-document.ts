import { toUtf8 } from "../sourcemap/encoding";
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
export function jsonTextOf(bytes: Uint8Array): Uint8Array {
  const text = toUtf8(bytes);
  if (new JsonScanner(text).peek() === OPEN_BRACE) return text;
  if (text[0] === OPEN_BRACKET && /^\[\s*[[\]{"\d]/.test(String.fromCharCode(...text.subarray(0, 32)))) return text;
  const start = text.subarray(0, LONGEST_BANNER).findIndex((byte, at) => byte === OPEN_BRACE && text[at - 1] === 0x0a);
  return start < 0 ? text : text.subarray(start);
}

export function outlineJson(json: Uint8Array): JsonOutline {
  const fields = new Map<string, RawJson>();
  const scanner = new JsonScanner(json);
  try {
    if (scanner.peek() !== OPEN_BRACE) return { fields, fault: null };
    scanner.eachField((key) => {
      // Noted first, so that a file cut off inside this field is still known by it.
      fields.set(key, json.subarray(0, 0));
      fields.set(key, scanner.raw());
    });
    return { fields, fault: null };
  } catch (error) {
    if (error instanceof JsonSyntaxError) return { fields, fault: error.message };
    throw error;
  }
}

/** Whether no object or list starts here, as in an empty file or a log. */
export const holdsNoJson = (json: Uint8Array): boolean =>
  ![OPEN_BRACE, OPEN_BRACKET].includes(new JsonScanner(json).peek());

export const isObject = (raw: RawJson | undefined): boolean => raw?.[0] === OPEN_BRACE;
export const isList = (raw: RawJson | undefined): boolean => raw?.[0] === OPEN_BRACKET;
