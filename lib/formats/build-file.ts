import { ByteRange } from "../sourcemap/byte-range";

/** One file of a build, wherever it is kept: on disk, in the browser or in the database. */
export interface BuildFile {
  /** Relative to the build, with forward slashes. */
  path: string;
  size: number;
  read(): Promise<Uint8Array>;
  /** Its bytes without loading them, where that is possible and pays. */
  range?(): ByteRange;
}

export const rangeOf = async (file: BuildFile): Promise<ByteRange> => file.range?.() ?? ByteRange.of(await file.read());

export const fileInMemory = (path: string, bytes: Uint8Array): BuildFile => ({
  path,
  size: bytes.length,
  read: async () => bytes,
});

/** Our bytes are never in shared memory, which is all that the DOM's types object to. */
export const blobOf = (bytes: Uint8Array): Blob => new Blob([bytes as Uint8Array<ArrayBuffer>]);
