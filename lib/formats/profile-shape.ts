import { decodeUtf8 } from "../sourcemap/encoding";
import type { RawJson } from "../sourcemap/json-scanner";

const SNIFFED_BYTES = 2048;
const OPENINGS = [
  // V8's own profile.
  /^\s*\{[^[]*"nodes"\s*:\s*\[\s*\{[^{}]*"callFrame"\s*:/,
  // A trace as Chromium writes it, and as DevTools saves it, with its metadata first.
  /^\s*\{\s*"traceEvents"\s*:\s*\[/,
  /^\s*\{\s*"metadata"\s*:\s*\{[^{}]*"(source"\s*:\s*"DevTools|enhancedTraceVersion)"/,
];
const TRACE_EVENT_FIELDS = ['"ph"', '"pid"', '"tid"', '"ts"'];

/** A CPU profile, or a performance trace that may hold some. The start of a file is enough. */
export function looksLikeProfile(json: RawJson): boolean {
  const head = decodeUtf8(json.head(SNIFFED_BYTES));
  if (OPENINGS.some((opening) => opening.test(head))) return true;
  return /^\s*\[\s*\{/.test(head) && TRACE_EVENT_FIELDS.every((field) => head.includes(field));
}
