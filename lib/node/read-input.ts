import fs from "node:fs";
import type { BuildFile } from "../formats/build-file";
import { ByteRange } from "../sourcemap/byte-range";
import { InputError, isInputError, messageOf } from "../util/input-error";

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
    throw asInputError(location, error);
  }
}

function asInputError(location: string, error: unknown): Error {
  if (isInputError(error)) return error;
  const fault = FILE_FAULTS[(error as NodeJS.ErrnoException).code ?? ""] ?? `cannot be used: ${messageOf(error)}`;
  return new InputError(`${location} ${fault}.`);
}

/** In one call: the promise API takes a turn of the event loop for every 512 kB. */
export const readInput = (location: string): Promise<Uint8Array> =>
  explained(location, new Promise((resolve) => resolve(fs.readFileSync(location))));

export function fillFrom(descriptor: number, target: Uint8Array, position: number): void {
  for (let filled = 0; filled < target.length;) {
    const count = fs.readSync(descriptor, target, filled, Math.min(target.length - filled, 2 ** 30), position + filled);
    if (!count) throw new Error("it was changed while it was being read");
    filled += count;
  }
}

/** The file is opened for each reading, so that nobody has to close it. */
function rangeOnDisk(location: string, size: number): ByteRange {
  return ByteRange.ofFile(size, (target, position) => {
    let descriptor: number | undefined;
    try {
      descriptor = fs.openSync(location, "r");
      fillFrom(descriptor, target, position);
    } catch (error) {
      throw asInputError(location, error);
    } finally {
      if (descriptor !== undefined) fs.closeSync(descriptor);
    }
  });
}

export const fileOnDisk = (name: string, location: string, size: number): BuildFile => ({
  path: name,
  size,
  location,
  read: () => readInput(location),
  range: () => rangeOnDisk(location, size),
});

/** A pipe can be read only once, and so is loaded. */
export async function openInput(location: string): Promise<ByteRange> {
  const stats = await explained(location, fs.promises.stat(location));
  return stats.isFile() ? rangeOnDisk(location, stats.size) : ByteRange.of(await readInput(location));
}
