import { decodeUtf8 } from "./encoding";
import { type Problem, SourceMapError } from "./problems";
import { readSourceMap } from "./read";
import { scanSourceMap } from "./scan";
import { scopesOf } from "./scopes";
import type { SourceMap } from "./types";

export interface Validation {
  valid: boolean;
  problems: Pick<Problem, "message" | "place">[];
}

/** The breaches in a map that could be read, those of its scopes included. */
export function problemsOf(map: SourceMap): Validation["problems"] {
  const ofScopes = map.parts.flatMap((part, index) => {
    const place = map.isIndexMap ? `scopes of section ${index}` : "scopes";
    const { fault, originals } = scopesOf(part);
    const message = fault ?? (originals.length > part.sourceCount ? "has more trees than there are sources" : null);
    return message ? [{ place, message: `${place} ${message}` }] : [];
  });
  return [...map.problems.map(({ message, place }) => ({ message, place })), ...ofScopes];
}

/** Strictly by ECMA-426: all that reading tolerates is a failure here. */
export function validateSourceMap(bytes: Uint8Array): Validation {
  const problems: Validation["problems"] = [];
  try {
    problems.push(...problemsOf(readSourceMap(bytes)));
    // Reading only outlines the large values and stops at the closing brace.
    JSON.parse(decodeUtf8(scanSourceMap(bytes).json.load()));
  } catch (error) {
    if (!(error instanceof SourceMapError || error instanceof SyntaxError)) throw error;
    problems.push({
      place: "",
      message: error instanceof SyntaxError ? `it is not valid JSON: ${error.message}` : error.message,
    });
  }
  return { valid: !problems.length, problems };
}
