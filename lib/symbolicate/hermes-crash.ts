import { itemOf } from "../sourcemap/extensions";
import type { StackFrame } from "./parse-stack";

/** The frames of Hermes's crash JSON, which name functions by id. Null for any other text. */
export function parseHermesCrash(text: string): StackFrame[] | null {
  if (!text.includes('"callstack"')) return null;
  let callstack: unknown;
  try {
    callstack = itemOf(JSON.parse(text.slice(text.indexOf("{"), text.lastIndexOf("}") + 1)), "callstack");
  } catch {
    return null;
  }
  if (!Array.isArray(callstack)) return null;
  return callstack.map((entry: unknown): StackFrame => {
    const [functionId, column, url] = ["FunctionID", "ByteCodeOffset", "SourceURL"].map((field) =>
      itemOf(entry, field),
    );
    const line = Number(itemOf(entry, "SegmentID") ?? itemOf(entry, "CJSModuleOffset") ?? 0);
    const place =
      typeof functionId === "number" && typeof column === "number"
        ? { line, column, isZeroBased: true, functionId }
        : null;
    return { text: JSON.stringify(entry), functionName: null, file: typeof url === "string" ? url : null, place };
  });
}
