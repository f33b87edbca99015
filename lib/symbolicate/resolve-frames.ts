import type { BuildReader } from "../analysis/build-reader";
import { packageAt } from "../report/package-path";
import { mappingAt, originalOf, type OriginalPlace } from "../sourcemap/lookup";
import { inlinedCallsAt } from "../sourcemap/scopes";
import type { Place } from "../sourcemap/types";
import { ENGINES } from "./fit/engines";
import { type LocatedFrame, ownNameIn } from "./fit/evidence";
import { judge, type Verdict } from "./fit/verdict";
import { ContextFinder, type Frame } from "./frame";
import type { StackFrame } from "./layouts/stack-frame";
import type { Reading } from "./locate-frame";
import { examinedIn, placeFrames } from "./place-frames";
import { positionOf } from "./position";
import { formatPlace } from "./printed-place";

export interface ResolvedError {
  /** For each frame given, its original frame and then those of any calls inlined there. */
  frames: Frame[][];
  verdict: Verdict;
  /** How many of its frames could be held against the generated code. */
  checked: number;
}

type Describer = (located: LocatedFrame, original: OriginalPlace) => Promise<Frame>;

/** The `f` of `f(`. */
const CALL = /^([\w$]+)\s*\(/;
const LONGEST_CALLEE = 100;

/** Each error is judged on its own, as a log can hold those of several releases. */
export async function resolveErrors(
  reader: BuildReader,
  errors: readonly (readonly StackFrame[])[],
): Promise<ResolvedError[]> {
  const tops = new Set(errors.map(([top]) => top));
  const placed = await placeFrames(reader, errors.flat(), tops);
  const describe = describerFor(reader);
  const resolved: ResolvedError[] = [];
  for (const printed of errors) {
    const readings = printed.map((frame) => placed.get(frame));
    const examined = examinedIn(readings, tops);
    const verdict = judge(examined);
    const frames: Frame[][] = [];
    for (const [index, frame] of printed.entries()) {
      const found = await resolveFrame(describe, frame, readings[index], readings[index + 1]);
      const doubt = verdict.isMismatch && verdict.misfits.get(frame);
      if (doubt && doubt !== found[0].reason) found[0].doubt = doubt;
      frames.push(found);
    }
    resolved.push({ frames, verdict, checked: examined.length });
  }
  return resolved;
}

async function resolveFrame(
  describe: Describer,
  frame: StackFrame,
  reading: Reading | undefined,
  caller: Reading | undefined,
): Promise<Frame[]> {
  if (!reading) return [unresolved(frame, frame.isCutOff ? "The frame is cut off." : "It is native code.")];
  if ("reason" in reading) return [unresolved(frame, reading.reason)];
  const { located, evidence } = reading;
  if (evidence?.beyond) return [unresolved(frame, evidence.beyond)];
  // Nothing but its fit ties a frame with no file name to this file. It may be a remote's.
  if (!frame.file && evidence) {
    if (evidence.name === "other") return [unresolved(frame, evidence.oddName)];
    if (ENGINES.every((engine) => evidence.likelihood(engine) === "never"))
      return [unresolved(frame, evidence.oddPlace)];
  }

  const { opened, map, place } = located;
  const edit = uncorrectedEditBefore(located);
  if (edit)
    return [unresolved(frame, `${opened.entry.path} was changed after its map, from about ${formatPlace(edit)}.`)];
  const original = originalOf(map, place);
  if (!original || map.sources[original.source].name === null)
    return [unresolved(frame, `The map of ${opened.entry.path} has no source for ${formatPlace(place)}.`)];

  const own = await describe(located, original);
  own.functionName ??= evidence?.functionName ?? null;
  const called = own.functionName === null && caller && "located" in caller && calleeNameAt(caller.located, frame);
  const frames = [called ? { ...own, functionName: called, isNamedByCaller: true } : own];
  for (const call of inlinedCallsAt(map, place))
    frames.push({ ...(await describe(located, { ...call, name: null })), isInlined: true });
  return frames;
}

function uncorrectedEditBefore({ opened: { loaded }, placeInCode }: LocatedFrame): Place | undefined {
  if (loaded?.outcome.status !== "used" || !placeInCode) return undefined;
  return loaded.outcome.edits?.find(
    ({ line, column, shift }) => shift === null && line === placeInCode.line && column <= placeInCode.column,
  );
}

function unresolved({ text, functionName, place }: StackFrame, reason: string): Frame {
  const [line, column] = place ? [place.line + 1, place.column] : [0, 0];
  return { source: null, line, column, name: null, functionName, text, reason };
}

function describerFor(reader: BuildReader): Describer {
  const contexts = new ContextFinder();
  return async ({ frame, opened, map, place }, original) => {
    const source = map.sources[original.source];
    const path = reader.namer.pathOf(source.name ?? "");
    return {
      ...(await positionOf(map, original)),
      source: path,
      text: frame.text,
      isLibrary: source.ignored || packageAt(path) !== null,
      generated: { file: opened.entry.path, line: place.line + 1, column: place.column },
      sourceIndex: original.source,
      context: contexts.contextOf(source, original),
    };
  };
}

/** A caller's frame lands on the name of what it calls, and the map has that name's original. */
function calleeNameAt({ frame, opened, map, place, placeInCode }: LocatedFrame, callee: StackFrame): string | null {
  const name = originalOf(map, place)?.name ?? null;
  if (!name || frame.place?.hasNoColumn) return null;
  const { text } = opened.generated;
  if (!placeInCode || text.language !== "js") return name;

  const start = text.offsetAt(placeInCode.line, map.mappings.column[mappingAt(map, place)]);
  const called = CALL.exec(text.slice(start, start + LONGEST_CALLEE))?.[1];
  // A function that has a name of its own, and is called by another, was passed around.
  return called && (ownNameIn(callee.functionName) ?? called) === called ? name : null;
}
