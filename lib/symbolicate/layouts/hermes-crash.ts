import { itemOf } from "../../sourcemap/extensions";
import type { StackFrame } from "./stack-frame";

/** The frames of Hermes's crash JSON, which name functions by id. Null for any other value. */
export function framesOfHermesCrash(value: unknown): StackFrame[] | null {
  const callstack = itemOf(value, "callstack");
  if (!Array.isArray(callstack) || callstack.some((entry) => typeof entry === "string")) return null;
  return callstack.map((entry: unknown): StackFrame => {
    const [functionId, column, url] = ["FunctionID", "ByteCodeOffset", "SourceURL"].map((field) =>
      itemOf(entry, field),
    );
    const line = Number(itemOf(entry, "SegmentID") ?? itemOf(entry, "CJSModuleOffset") ?? 0);
    const place =
      typeof functionId === "number" && typeof column === "number"
        ? { line, column, isZeroBased: true, isAddress: true, functionId }
        : null;
    return { text: JSON.stringify(entry), functionName: null, file: typeof url === "string" ? url : null, place };
  });
}
