import type { BuildReader } from "../analysis/build-reader";
import type { StackFrame } from "./parse-stack";
import { formatContext, resolveFrames } from "./symbolicate";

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
}

export function fromMetroFrame({ file, lineNumber, column, methodName }: MetroFrame): StackFrame {
  const place = lineNumber == null ? null : { line: lineNumber - 1, column: column ?? 0, isZeroBased: true };
  return { text: "", functionName: methodName ?? null, file: file?.replace(/^address at /, "") ?? null, place };
}

/** Answers as Metro's `/symbolicate` does: frame for frame, and with the code around the first one of the app's own. */
export async function symbolicateForMetro(
  reader: BuildReader,
  stack: readonly MetroFrame[],
): Promise<MetroSymbolication> {
  const frames = (await resolveFrames(reader, stack.map(fromMetroFrame))).map(([frame]) => frame);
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
  };
}
