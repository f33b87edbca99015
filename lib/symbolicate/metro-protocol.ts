import type { BuildReader } from "../analysis/build-reader";
import { formatContext, type Frame } from "./frame";
import { ADDRESS_PREFIX, nameOrNull, type StackFrame, withoutAddressPrefix } from "./layouts/stack-frame";
import { resolveErrors } from "./resolve-frames";
import { mismatchWarnings, type StackWarning } from "./warnings";

/** Lines from 1, columns from 0. Other fields are passed through. */
export interface MetroFrame {
  file?: string | null;
  lineNumber?: number | null;
  column?: number | null;
  methodName?: string | null;
  collapse?: boolean;
}

export interface MetroSymbolication {
  stack: MetroFrame[];
  codeFrame: { content: string; location: { row: number; column: number }; fileName: string } | null;
  warnings: StackWarning[];
}

export function fromMetroFrame({ file, lineNumber, column, methodName }: MetroFrame): StackFrame {
  const frame: StackFrame = {
    text: "",
    functionName: nameOrNull(methodName ?? ""),
    file: file == null ? null : withoutAddressPrefix(file),
    place: null,
  };
  if (lineNumber == null || lineNumber <= 0) return frame;
  const place = {
    line: lineNumber - 1,
    column: Math.max(0, column ?? 0),
    isZeroBased: true,
    hasNoColumn: column == null,
    isAddress: file?.startsWith(ADDRESS_PREFIX),
  };
  return { ...frame, place };
}

function withOriginal(given: MetroFrame, { source, line, column, functionName, isLibrary }: Frame): MetroFrame {
  if (source === null) return given;
  const methodName = functionName ?? given.methodName;
  return { ...given, file: source, lineNumber: line, column, methodName, collapse: isLibrary };
}

/** Answers as Metro's `/symbolicate` does: frame for frame, and with the code around the first one of the app's own. */
export async function symbolicateForMetro(
  reader: BuildReader,
  stack: readonly MetroFrame[],
): Promise<MetroSymbolication> {
  const printed = stack.map(fromMetroFrame);
  const resolved = await resolveErrors(reader, [printed]);
  const frames = resolved[0].frames.map(([frame]) => frame);
  const shown = frames.find((frame) => frame.context && !frame.isLibrary);
  return {
    stack: stack.map((given, index) => withOriginal(given, frames[index])),
    codeFrame: shown?.source
      ? { content: formatContext(shown), location: { row: shown.line, column: shown.column }, fileName: shown.source }
      : null,
    warnings: mismatchWarnings(reader.report, printed, resolved),
  };
}
