import pLimit from "p-limit";
import type { BuildFile } from "../formats/build-file";
import { ByteRange } from "../sourcemap/byte-range";
import { sumOf } from "../util/collections";

// Workers have it, and the DOM's types do not.
declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

const LARGEST_LOADED = 256e6;
// Each reading is a round trip to another process.
const STRIDE = 8 * 2 ** 20;
const LARGEST_LOADED_AHEAD = 32_000;
const MOST_LOADED_AHEAD = 64e6;
const FILES_IN_A_READ = 100;
const READS_AT_ONCE = 4;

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
export async function withSmallFilesLoaded(files: readonly BuildFile[]): Promise<BuildFile[]> {
  const small: BuildFile[] = [];
  let room = MOST_LOADED_AHEAD;
  for (const file of files) {
    if (file.size > LARGEST_LOADED_AHEAD || file.size > room) continue;
    room -= file.size;
    small.push(file);
  }

  const loaded = new Map<BuildFile, BuildFile>();
  const load = async (batch: BuildFile[]): Promise<void> => {
    const contents = await readTogether(batch);
    // With no location, a measuring thread is handed the bytes and does not read them again.
    contents?.forEach((bytes, index) =>
      loaded.set(batch[index], { ...batch[index], location: undefined, read: async () => bytes }),
    );
  };
  const limit = pLimit(READS_AT_ONCE);
  const loads: Promise<void>[] = [];
  for (let at = 0; at < small.length; at += FILES_IN_A_READ)
    loads.push(limit(load, small.slice(at, at + FILES_IN_A_READ)));
  await Promise.all(loads);
  return files.map((file) => loaded.get(file) ?? file);
}

/**
 * Blobs that are joined take one round trip for all. Null if any of the files cannot be read or has another size by now:
 * some files are never read, so the fault can wait until that one is.
 */
async function readTogether(files: readonly BuildFile[]): Promise<Uint8Array[] | null> {
  try {
    const blobs = files.map(({ location }) => location).filter((location) => location instanceof Blob);
    if (blobs.length < files.length) return await Promise.all(files.map((file) => file.read()));
    const joined = new Uint8Array(await new Blob(blobs).arrayBuffer());
    if (joined.length !== sumOf(files, ({ size }) => size)) return null;
    let end = 0;
    return files.map(({ size }) => joined.slice(end, (end += size)));
  } catch {
    return null;
  }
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
