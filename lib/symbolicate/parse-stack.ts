import { partsOf } from "./layouts/json-parts";
import { type ErrorHeading, isFrame, type StackFrame } from "./layouts/stack-frame";

export type { StackFrame };

/** One error of a paste, innermost frame first. */
export interface PrintedError extends ErrorHeading {
  frames: StackFrame[];
}

/** The errors in whatever was pasted: a stack of any engine, a log, a console's copy or a service's JSON. */
export function parseErrors(text: string): PrintedError[] {
  const errors: PrintedError[] = [{ message: null, isCause: false, frames: [] }];
  for (const part of partsOf(text)) {
    const last = errors[errors.length - 1];
    if (isFrame(part)) {
      last.frames.push(part);
    } else if (last.frames.length) {
      errors.push({ ...part, frames: [] });
    } else {
      // Of several messages in a row, the one nearest to the frames is theirs.
      last.message = part.message ?? last.message;
      last.isCause ||= part.isCause && errors.length > 1;
    }
  }
  return errors.filter(({ frames }) => frames.length);
}

export const parseStack = (text: string): StackFrame[] => parseErrors(text).flatMap(({ frames }) => frames);
