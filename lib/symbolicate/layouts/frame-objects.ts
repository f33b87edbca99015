// Stacks that were taken apart before they were logged: Sentry's events, and plain lists of frames.
import { itemOf } from "../../sourcemap/extensions";
import { ADDRESS_PREFIX, nameOrNull, type StackFrame, type StackPart, withoutAddressPrefix } from "./stack-frame";

// As Sentry's SDKs and its API, stacktrace.js, Bugsnag and React Native spell them.
const FILE = ["abs_path", "absPath", "filename", "fileName", "file", "url"];
const LINE = ["lineno", "lineNo", "lineNumber", "line"];
const COLUMN = ["colno", "colNo", "columnNumber", "column"];
const NAME = ["function", "functionName", "methodName", "method"];
const COUNT = /^\d{1,10}$/;

const fieldsOf = (value: unknown, keys: readonly string[]): unknown[] => keys.map((key) => itemOf(value, key));
const textIn = (value: unknown, keys: readonly string[]): string | undefined =>
  fieldsOf(value, keys).find((field): field is string => typeof field === "string" && field !== "");
/** Some log stores turn every value into a string. */
function countIn(value: unknown, keys: readonly string[]): number | undefined {
  const found = fieldsOf(value, keys).find((field) => typeof field !== "object" && COUNT.test(String(field)));
  return found === undefined ? undefined : Number(found);
}

function frameOf(entry: unknown): StackFrame {
  const [file, line, column] = [textIn(entry, FILE), countIn(entry, LINE), countIn(entry, COLUMN)];
  const functionName = nameOrNull(textIn(entry, NAME) ?? "");
  const location = [file, line, column].filter((part) => part !== undefined).join(":");
  const text = functionName ? `at ${functionName} (${location || "native"})` : `at ${location || "native"}`;
  if (!line) return { text, functionName, file: null, place: null, isCutOff: column !== undefined && column > 0 };

  const isAddress = file?.startsWith(ADDRESS_PREFIX);
  // Only React Native says `methodName`, and it has lowered the column.
  const isZeroBased = isAddress || column === undefined || itemOf(entry, "methodName") !== undefined;
  return {
    text,
    functionName,
    file: file === undefined ? null : withoutAddressPrefix(file),
    place: { line: line - 1, column: column ?? 0, isZeroBased, isAddress, hasNoColumn: column === undefined },
  };
}

/** A list of frames, innermost first. Null for any other value. */
export function framesOfList(value: unknown): StackFrame[] | null {
  const isFrameLike = (entry: unknown): boolean => Boolean(textIn(entry, FILE) && countIn(entry, LINE));
  return Array.isArray(value) && value.some(isFrameLike) ? value.map(frameOf) : null;
}

/** An exception's frames before Sentry applied any map of its own, outermost first. */
function sentryFramesOf(exception: unknown): StackFrame[] | null {
  const traces = fieldsOf(exception, ["raw_stacktrace", "rawStacktrace", "stacktrace"]);
  return traces.map((trace) => framesOfList(itemOf(trace, "frames"))).find(Boolean) ?? null;
}

/** One of Sentry's exceptions, or a list of them. Null for any other value. */
export function partsOfSentryExceptions(value: unknown): StackPart[] | null {
  const exceptions: unknown[] = Array.isArray(value) ? value : [value];
  if (!exceptions.some(sentryFramesOf)) return null;
  // Sentry lists the first cause first, as it does the outermost frame.
  return exceptions.toReversed().flatMap((exception, index): StackPart[] => {
    const message = [textIn(exception, ["type"]), textIn(exception, ["value"])].filter(Boolean).join(": ");
    return [{ message: message || null, isCause: index > 0 }, ...(sentryFramesOf(exception) ?? []).reverse()];
  });
}
