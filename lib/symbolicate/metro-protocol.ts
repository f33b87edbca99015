import type { BuildReader } from "../analysis/build-reader";
import { formatContext } from "./frame";
import { nameOrNull, type StackFrame } from "./layouts/stack-frame";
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
  const isAddress = file?.startsWith("address at ");
  const hasPlace = lineNumber != null && lineNumber > 0;
  return {
    text: "",
    functionName: nameOrNull(methodName ?? ""),
    file: file?.replace(/^address at /, "") ?? null,
    place: hasPlace
      ? {
          line: lineNumber - 1,
          column: Math.max(0, column ?? 0),
          isZeroBased: true,
          hasNoColumn: column == null,
          isAddress,
        }
      : null,
  };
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
    stack: stack.map((given, index) => {
      const { source, line, column, functionName, isLibrary } = frames[index];
      return source === null
        ? given
        : {
            ...given,
            file: source,
            lineNumber: line,
            column,
            methodName: functionName ?? given.methodName,
            collapse: isLibrary,
          };
    }),
    codeFrame: shown?.source
      ? { content: formatContext(shown), location: { row: shown.line, column: shown.column }, fileName: shown.source }
      : null,
    warnings: mismatchWarnings(reader.report, printed, resolved),
  };
}
