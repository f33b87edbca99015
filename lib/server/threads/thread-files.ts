import { randomUUID } from "node:crypto";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pipeline } from "node:stream/promises";
import { createGunzip, gunzipSync } from "node:zlib";
import type { BuildFile } from "../../formats/build-file";
import { fillFrom } from "../../node/read-input";
import { ByteRange, WINDOW_BYTES } from "../../sourcemap/byte-range";
import { getOrCreate } from "../../util/collections";
import { LimitError } from "../../util/input-error";
import { ReadAhead } from "./read-ahead";
import type { BlobReader, StoredFile } from "./threads";

// Of the memory limit. A larger map or stats file is read from a temporary file.
const LARGEST_SHARE_IN_MEMORY = 1 / 16;

/** Stored files as one task sees them. */
export class ThreadFiles {
  private readonly spooled = new Map<string, Promise<ByteRange>>();
  private readonly descriptors: number[] = [];
  private readonly blobs: ReadAhead;

  constructor(
    reader: BlobReader,
    private readonly memoryMb: number,
  ) {
    this.blobs = new ReadAhead(reader, memoryMb * 1e6 * LARGEST_SHARE_IN_MEMORY);
  }

  /** The most bytes that one file may have in memory. */
  get largestFile(): number {
    return (this.memoryMb * 1e6) / 2;
  }

  open(stored: readonly StoredFile[]): BuildFile[] {
    this.blobs.expect(stored);
    return stored.map((file) => ({
      path: file.path,
      size: file.size,
      read: () => this.read(file),
      ...(file.size > this.memoryMb * 1e6 * LARGEST_SHARE_IN_MEMORY && {
        range: () => getOrCreate(this.spooled, file.storageKey, () => this.spool(file)),
      }),
    }));
  }

  close(): void {
    for (const descriptor of this.descriptors.splice(0)) fs.closeSync(descriptor);
  }

  /** The heap's limit does not cover a file's bytes, so one that cannot fit is refused before it is read. */
  private async read({ path: name, size, storageKey }: StoredFile): Promise<Uint8Array> {
    if (size > this.largestFile)
      throw new LimitError(
        `${name} needs more memory than the limit of ${this.memoryMb} MB (CHUNKSCOPE_MAX_ANALYSIS_MEMORY_MB).`,
      );
    return gunzipSync(await this.blobs.read(storageKey), { chunkSize: size + 1024 });
  }

  /** The file has no name from the start, so that it goes with the thread however that ends. */
  private async spool({ size, storageKey }: StoredFile): Promise<ByteRange> {
    const location = path.join(os.tmpdir(), `chunkscope-${randomUUID()}`);
    const descriptor = fs.openSync(location, "wx+", 0o600);
    this.descriptors.push(descriptor);
    fs.unlinkSync(location);
    const gunzip = createGunzip({ chunkSize: WINDOW_BYTES });
    await pipeline([await this.blobs.read(storageKey)], gunzip, async (chunks: AsyncIterable<Buffer>) => {
      for await (const chunk of chunks) fs.writeFileSync(descriptor, chunk);
    });
    return ByteRange.ofFile(size, (target, position) => fillFrom(descriptor, target, position));
  }
}
