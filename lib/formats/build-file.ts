import { ByteRange } from "../sourcemap/byte-range";

/** One file of a build, wherever it is kept: on disk, in the browser or in the database. */
export interface BuildFile {
  /** Relative to the build, with forward slashes. */
  path: string;
  size: number;
  read(): Promise<Uint8Array>;
  /** The file that it is decompressed from, if the build has it only in that form. */
  compressedIn?: string;
  /** What another thread can open it by: its path on disk, or the browser's own handle. */
  location?: string | Blob;
  /** Its bytes without loading them, where that is possible and pays. */
  range?(): ByteRange | Promise<ByteRange>;
}

const CHUNK_BYTES = 4 * 2 ** 20;

export const rangeOf = async (file: BuildFile): Promise<ByteRange> => file.range?.() ?? ByteRange.of(await file.read());

/** A file's bytes in pieces that the taker may keep, so that a file of any size can be passed on. */
export async function* chunksOf(file: BuildFile): AsyncGenerator<Uint8Array> {
  const range = await rangeOf(file);
  for (let at = 0; at < range.length; at += CHUNK_BYTES) yield range.slice(at, at + CHUNK_BYTES).load();
}

export const fileInMemory = (path: string, bytes: Uint8Array): BuildFile => ({
  path,
  size: bytes.length,
  read: async () => bytes,
});

/** Our bytes are never in shared memory, which is all that the DOM's types object to. */
export const blobOf = (bytes: Uint8Array): Blob => new Blob([bytes as Uint8Array<ArrayBuffer>]);
