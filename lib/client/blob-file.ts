import type { BuildFile } from "../formats/build-file";
import { ByteRange } from "../sourcemap/byte-range";

// Workers have it, and the DOM's types do not.
declare const FileReaderSync: new () => { readAsArrayBuffer(blob: Blob): ArrayBuffer };

const LARGEST_LOADED = 256e6;
// Each reading is a round trip to another process.
const STRIDE = 8 * 2 ** 20;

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
