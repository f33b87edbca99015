import type { BuildReader } from "../analysis/build-reader";
import { sumOf } from "../util/collections";
import { InputError } from "../util/input-error";
import { formatCount } from "../util/wording";
import type { Frame } from "./frame";
import type { ErrorHeading } from "./layouts/stack-frame";
import { parseErrors, type PrintedError } from "./parse-stack";
import { resolveErrors } from "./resolve-frames";
import { mismatchWarnings, type StackWarning } from "./warnings";

export type { Frame };

export interface StackError extends ErrorHeading {
  /** The index of its first frame. The rest follow, up to the next error's. */
  firstFrame: number;
}

export interface Symbolication {
  frames: Frame[];
  errors: StackError[];
  warnings: StackWarning[];
}

const MOST_FRAMES = 2000;

export async function symbolicate(reader: BuildReader, stack: string): Promise<Symbolication> {
  const all = parseErrors(stack);
  if (!all.length)
    throw new InputError(
      "There is no stack frame in this text. Frames look like “at render (app.js:1:234)” or “render@app.js:1:234”.",
    );
  const printed = firstFramesOf(all, MOST_FRAMES);
  const printedFrames = printed.map((error) => error.frames);
  const resolved = await resolveErrors(reader, printedFrames);

  const frames: Frame[] = [];
  const errors: StackError[] = [];
  for (const [index, { message, isCause }] of printed.entries()) {
    errors.push({ message, isCause, firstFrame: frames.length });
    for (const frame of resolved[index].frames.flat()) frames.push(frame);
  }
  const warnings = mismatchWarnings(reader.report, printedFrames.flat(), resolved);
  const count = sumOf(all, (error) => error.frames.length);
  if (count > MOST_FRAMES)
    warnings.push({
      code: "stack-truncated",
      message: `The text has ${formatCount(count)} frames, and only the first ${formatCount(MOST_FRAMES)} are resolved.`,
    });
  return { frames, errors, warnings };
}

function firstFramesOf(errors: readonly PrintedError[], most: number): PrintedError[] {
  let room = most;
  return errors.flatMap((error) => {
    const frames = error.frames.slice(0, room);
    room -= frames.length;
    return frames.length ? [{ ...error, frames }] : [];
  });
}
