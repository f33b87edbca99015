import fs from "node:fs";
import { InputError, isInputError, messageOf } from "../formats/input-error";

const FILE_FAULTS: Record<string, string> = {
  ENOENT: "does not exist",
  ENOTDIR: "does not exist",
  EACCES: "cannot be used: permission denied",
  EISDIR: "is a folder, not a file",
};

/** Reports a failure of the file system as a fault of the input that names the file. */
export async function explained<T>(location: string, work: Promise<T>): Promise<T> {
  try {
    return await work;
  } catch (error) {
    if (isInputError(error)) throw error;
    throw new InputError(
      `${location} ${FILE_FAULTS[(error as NodeJS.ErrnoException).code ?? ""] ?? `cannot be used: ${messageOf(error)}`}.`,
    );
  }
}

/** In one call: the promise API takes a turn of the event loop for every 512 kB. */
export const readInput = (location: string): Promise<Uint8Array> =>
  explained(location, new Promise((resolve) => resolve(fs.readFileSync(location))));
