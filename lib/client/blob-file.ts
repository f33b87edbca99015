import pLimit from "p-limit";
import type { BuildFile } from "../formats/build-file";
import { ByteRange } from "../sourcemap/byte-range";

// Workers have it, and the DOM's types do not.
declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

const LARGEST_LOADED = 256e6;
// Each reading is a round trip to another process.
const STRIDE = 8 * 2 ** 20;
const LARGEST_LOADED_AHEAD = 32_000;
const MOST_LOADED_AHEAD = 64e6;
const READS_AT_ONCE = 32;

/** A file that the user gave, for use in a worker. */
export function fileFromBlob(path: string, blob: Blob): BuildFile {
  const readAt = (target: Uint8Array, position: number): void =>
    target.set(new Uint8Array(new FileReaderSync().readAsArrayBuffer(blob.slice(position, position + target.length))));
  return {
    path,
    size: blob.size,
    location: blob,
    read: () => bytesOf(blob),
    ...(blob.size > LARGEST_LOADED && { range: () => ByteRange.ofFile(blob.size, readAt, STRIDE) }),
  };
}

/** An analysis reads a file several times. For thousands of small ones, the round trips would be most of its time. */
export function withSmallFilesLoaded(files: readonly BuildFile[]): Promise<BuildFile[]> {
  let room = MOST_LOADED_AHEAD;
  const load = async (file: BuildFile): Promise<BuildFile> => {
    if (file.size > LARGEST_LOADED_AHEAD || file.size > room) return file;
    room -= file.size;
    // Some files are never read, so a fault can wait until this one is.
    const bytes = await file.read().catch(() => null);
    return bytes ? { ...file, read: async () => bytes } : file;
  };
  const limit = pLimit(READS_AT_ONCE);
  return Promise.all(files.map((file) => limit(load, file)));
}

/** Reading into our own buffer spares the copy that `arrayBuffer()` makes. Not every browser can. */
async function bytesOf(blob: Blob): Promise<Uint8Array> {
  if (blob.size < STRIDE) return new Uint8Array(await blob.arrayBuffer());
  let reader: ReadableStreamBYOBReader;
  try {
    reader = blob.stream().getReader({ mode: "byob" });
  } catch {
    return new Uint8Array(await blob.arrayBuffer());
  }
  let buffer = new ArrayBuffer(blob.size);
  for (let filled = 0; filled < blob.size;) {
    const { value } = await reader.read(new Uint8Array(buffer, filled));
    if (!value?.length) throw new Error("A file was changed while it was being read.");
    [buffer, filled] = [value.buffer, filled + value.length];
  }
  return new Uint8Array(buffer);
}
