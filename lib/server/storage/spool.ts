import { createHash } from "node:crypto";
import type fs from "node:fs/promises";
import { pipeline } from "node:stream/promises";
import { createGzip, gzipSync } from "node:zlib";
import type { ArchiveEntry } from "../../formats/archive";

export interface ReceivedFile {
  path: string;
  hash: string;
  size: number;
}

/** A file that waits in the spool, compressed, between `start` and `end`. */
export interface SpooledFile extends ReceivedFile {
  start: number;
  end: number;
}

// Storage is cheap, and the upload is not acknowledged until this is done.
const GZIP_LEVEL = 3;
const WRITE_BYTES = 256 * 1024;
/** Up to this size, compressing at once takes less of the event loop than setting up a stream does. */
const LARGEST_AT_ONCE = 16 * 1024;

/** One temporary file in which an upload's files wait, each gzipped, until the whole archive has proved sound. */
export class Spool {
  private length = 0;
  private unwritten: Uint8Array[] = [];
  private writtenLength = 0;

  constructor(private readonly file: fs.FileHandle) {}

  async add({ path, size, body }: ArchiveEntry): Promise<SpooledFile> {
    const start = this.length;
    const hash = createHash("sha256");
    async function* hashed(): AsyncGenerator<Uint8Array> {
      for await (const chunk of body) {
        hash.update(chunk);
        yield chunk;
      }
    }
    if (size <= LARGEST_AT_ONCE) {
      const chunks: Uint8Array[] = [];
      for await (const chunk of hashed()) chunks.push(chunk);
      await this.append(gzipSync(Buffer.concat(chunks), { level: GZIP_LEVEL }));
    } else {
      const gzip = createGzip({ level: GZIP_LEVEL, chunkSize: WRITE_BYTES });
      await pipeline(hashed, gzip, async (compressed: AsyncIterable<Buffer>) => {
        for await (const chunk of compressed) await this.append(chunk);
      });
    }
    return { path, hash: hash.digest("hex"), size, start, end: this.length };
  }

  async flush(): Promise<void> {
    await this.file.appendFile(Buffer.concat(this.unwritten));
    this.unwritten = [];
    this.writtenLength = this.length;
  }

  private async append(bytes: Uint8Array): Promise<void> {
    // Copied, as what zlib gives is a view of a far larger buffer.
    this.unwritten.push(new Uint8Array(bytes));
    this.length += bytes.length;
    if (this.length - this.writtenLength >= WRITE_BYTES) await this.flush();
  }
}
