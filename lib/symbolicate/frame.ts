import { LINE_BREAK } from "../sourcemap/generated-text";
import { sourceText } from "../sourcemap/read";
import type { Place, Source } from "../sourcemap/types";
import { getOrCreate } from "../util/collections";
import type { Position } from "./position";

export interface CodeContext {
  /** The number of the first of `lines`, from 1. */
  firstLine: number;
  lines: string[];
  /** Columns cut from the start of each line, where the lines are very long. */
  cutColumns: number;
}

/** An unresolved frame keeps its generated line and column, with a null `source` and a `reason`. */
export interface Frame extends Position {
  /** The frame as the stack had it. */
  text: string;
  reason?: string;
  /** In a stack that does not fit the build, what is wrong with this frame. */
  doubt?: string;
  /** In a package, or on the map's ignore list. */
  isLibrary?: boolean;
  /** A call that the compiler inlined, so that the stack had no line for it. */
  isInlined?: boolean;
  /** `functionName` is what the caller calls the function, which may be the name of a parameter. */
  isNamedByCaller?: boolean;
  generated?: { file: string; line: number; column: number };
  sourceIndex?: number;
  context?: CodeContext;
}

const CONTEXT_LINES = 3;
const CONTEXT_WIDTH = 160;
/** So much of a line is to be seen from the frame's column on, or else the lines are cut. */
const WIDTH_AFTER_COLUMN = 20;

/** Finds the code around frames. A log has many in one source, which is decoded once. */
export class ContextFinder {
  private readonly lines = new Map<Source, string[]>();

  contextOf(source: Source, { line, column }: Place): CodeContext | undefined {
    const all = getOrCreate(this.lines, source, () => sourceText(source)?.split(LINE_BREAK) ?? []);
    if (line >= all.length) return undefined;
    const first = Math.max(0, line - CONTEXT_LINES);
    const cutColumns = column < CONTEXT_WIDTH - WIDTH_AFTER_COLUMN ? 0 : column - CONTEXT_WIDTH / 2;
    const lines = all.slice(first, line + CONTEXT_LINES + 1);
    return {
      firstLine: first + 1,
      cutColumns,
      lines: lines.map((each) => each.slice(cutColumns, cutColumns + CONTEXT_WIDTH)),
    };
  }
}

/** The context as text, with its line marked and a caret under its column. */
export function formatContext({ line, column, context }: Frame): string {
  if (!context) return "";
  const width = String(context.firstLine + context.lines.length).length;
  const rows = context.lines.flatMap((code, index) => {
    const number = context.firstLine + index;
    const row = `${number === line ? ">" : " "} ${String(number).padStart(width)} | ${code}`.trimEnd();
    if (number !== line) return [row];
    // Tabs stay, so that the caret is under its column whatever their width.
    const lead = code.slice(0, column - context.cutColumns).replace(/[^\t]/g, " ");
    return [row, `  ${" ".repeat(width)} | ${lead}^`];
  });
  return rows.join("\n");
}

export function formatFrame({ source, line, column, functionName, text }: Frame): string {
  if (source === null) return text;
  const place = `${source}:${line}:${column}`;
  return functionName ? `at ${functionName} (${place})` : `at ${place}`;
}
