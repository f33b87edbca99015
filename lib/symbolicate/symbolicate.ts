import type { BuildReader } from "../analysis/build-reader";
import { packageAt } from "../report/package-path";
import { LINE_BREAK } from "../sourcemap/generated-text";
import { originalOf, type OriginalPlace } from "../sourcemap/lookup";
import { sourceText } from "../sourcemap/read";
import { inlinedCallsAt } from "../sourcemap/scopes";
import type { Place, Source } from "../sourcemap/types";
import { InputError } from "../util/input-error";
import { FrameLocator, type LocatedFrame } from "./locate-frame";
import { parseStack, type StackFrame } from "./parse-stack";
import { type Position, positionOf } from "./position";
import { formatPlace } from "./printed-place";

export interface CodeContext {
  /** The number of the first of `lines`, from 1. */
  firstLine: number;
  lines: string[];
  /** Columns cut from the start of each line, where the lines are very long. */
  cutColumns: number;
}

/** An unresolved frame keeps its generated line and column, with a null `source` and a `reason`. */
export interface Frame extends Position {
  /** The line of the stack that it came from. */
  text: string;
  reason?: string;
  /** In a package, or on the map's ignore list. */
  isLibrary?: boolean;
  /** A call that the compiler inlined, so that the stack had no line for it. */
  isInlined?: boolean;
  generated?: { file: string; line: number; column: number };
  sourceIndex?: number;
  context?: CodeContext;
}

export interface Symbolication {
  frames: Frame[];
}

const CONTEXT_LINES = 3;
const CONTEXT_WIDTH = 160;
const MOST_FRAMES = 2000;

export async function symbolicate(reader: BuildReader, stack: string): Promise<Symbolication> {
  const frames = parseStack(stack);
  if (!frames.length)
    throw new InputError(
      "There is no stack frame in this text. Frames look like “at render (app.js:1:234)” or “render@app.js:1:234”.",
    );
  return { frames: (await resolveFrames(reader, frames.slice(0, MOST_FRAMES))).flat() };
}

/** For each frame given, its original frame and then those of any calls inlined there. */
export async function resolveFrames(reader: BuildReader, frames: readonly StackFrame[]): Promise<Frame[][]> {
  const locator = new FrameLocator(reader);
  const resolved: Frame[][] = [];
  for (const frame of frames) {
    const located = await locator.locate(frame);
    const original = typeof located === "string" ? null : originalOf(located.map, located.place);
    if (typeof located === "string" || !original || located.map.sources[original.source].name === null) {
      const reason =
        typeof located === "string"
          ? located
          : `The map of ${located.opened.entry.path} has no source for ${formatPlace(located.place)}.`;
      const { text, functionName, place } = frame;
      resolved.push([
        {
          source: null,
          line: place ? place.line + 1 : 0,
          column: place?.column ?? 0,
          name: null,
          functionName,
          text,
          reason,
        },
      ]);
      continue;
    }
    const calls = inlinedCallsAt(located.map, located.place).map(async (call) => ({
      ...(await describe(reader, frame, located, { ...call, name: null })),
      isInlined: true,
    }));
    resolved.push([await describe(reader, frame, located, original), ...(await Promise.all(calls))]);
  }
  return resolved;
}

async function describe(
  reader: BuildReader,
  { text }: StackFrame,
  { opened, map, place }: LocatedFrame,
  original: OriginalPlace,
): Promise<Frame> {
  const source = map.sources[original.source];
  const path = reader.namer.pathOf(source.name ?? "");
  return {
    ...(await positionOf(map, original)),
    source: path,
    text,
    isLibrary: source.ignored || packageAt(path) !== null,
    generated: { file: opened.entry.path, line: place.line + 1, column: place.column },
    sourceIndex: original.source,
    context: contextOf(source, original),
  };
}

function contextOf(source: Source, { line, column }: Place): CodeContext | undefined {
  const first = Math.max(0, line - CONTEXT_LINES);
  const lines = sourceText(source)
    ?.split(LINE_BREAK, line + CONTEXT_LINES + 1)
    .slice(first);
  if (!lines || lines.length <= line - first) return undefined;
  const cutColumns = column < CONTEXT_WIDTH - 20 ? 0 : column - CONTEXT_WIDTH / 2;
  return {
    firstLine: first + 1,
    cutColumns,
    lines: lines.map((each) => each.slice(cutColumns, cutColumns + CONTEXT_WIDTH)),
  };
}

/** The context as text, with its line marked and a caret under its column. */
export function formatContext({ line, column, context }: Frame): string {
  if (!context) return "";
  const width = String(context.firstLine + context.lines.length).length;
  const rows = context.lines.flatMap((code, index) => {
    const number = context.firstLine + index;
    const row = `${number === line ? ">" : " "} ${String(number).padStart(width)} | ${code}`.trimEnd();
    return number === line
      ? [row, `  ${" ".repeat(width)} | ${code.slice(0, column - context.cutColumns).replace(/[^\t]/g, " ")}^`]
      : [row];
  });
  return rows.join("\n");
}

export const formatFrame = ({ source, line, column, functionName, text }: Frame): string =>
  source === null
    ? text
    : `at ${functionName ? `${functionName} (${source}:${line}:${column})` : `${source}:${line}:${column}`}`;
