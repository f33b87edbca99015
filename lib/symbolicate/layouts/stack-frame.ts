/** How a frame is written: "at f (a.js:1:2)" as V8 does, or "f@a.js:1:2" as Firefox and Safari do. */
export type Notation = "at" | "@";

/** One call of a stack trace. */
export interface StackFrame {
  text: string;
  functionName: string | null;
  /** The URL or name of the script; null for native code, or where the engine prints none. */
  file: string | null;
  /** Null for native code, and for a frame that is cut off. */
  place: PrintedPlace | null;
  /** Absent where a console or a service rewrote the frame. */
  notation?: Notation;
  /** It ran in `eval`. The place is that of the code which called `eval`, and the name is not. */
  isEvaluated?: boolean;
  isCutOff?: boolean;
}

export interface PrintedPlace {
  /** From 0. */
  line: number;
  /** As printed; 0 if there is none. */
  column: number;
  /** The column counts from 0, as byte offsets and React Native's do. Engines count other columns from 1. */
  isZeroBased: boolean;
  hasNoColumn?: boolean;
  /** The frame says that its column is an address in bytecode. */
  isAddress?: boolean;
  /** In Hermes's crash JSON, the function that the column counts from. */
  functionId?: number;
}

/** The start of an error. */
export interface ErrorHeading {
  message: string | null;
  /** It caused the error before it. */
  isCause: boolean;
}

/** What a paste comes apart into, in order. */
export type StackPart = StackFrame | ErrorHeading;

export const isFrame = (part: StackPart): part is StackFrame => "place" in part;

// What engines, consoles and services print for a function that has no name.
const NO_NAME = /^(\?+|None|<unknown>|\(anonymous( function)?\))?$/;

export const nameOrNull = (printed: string): string | null => (NO_NAME.test(printed) ? null : printed);

/** What Hermes writes before the file of a frame in bytecode. */
export const ADDRESS_PREFIX = "address at ";

export const withoutAddressPrefix = (file: string): string =>
  file.startsWith(ADDRESS_PREFIX) ? file.slice(ADDRESS_PREFIX.length) : file;
