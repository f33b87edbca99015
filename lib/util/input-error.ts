/** The user's input cannot be used. The message names the file and the cause, and is shown as it is. */
export class InputError extends Error {
  override readonly name: string = "InputError";
}

/** The input is sound but larger than this installation takes. */
export class LimitError extends InputError {
  override readonly name: string = "LimitError";
}

/** By name, because errors lose their class between threads and between bundles. */
export const isInputError = (error: unknown): error is Error =>
  error instanceof Error && ["InputError", "LimitError", "SourceMapError"].includes(error.name);

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
