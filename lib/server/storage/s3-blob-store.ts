import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import {
  DeleteObjectCommand,
  GetObjectCommand,
  paginateListObjectsV2,
  PutObjectCommand,
  S3Client,
} from "@aws-sdk/client-s3";
import pLimit from "p-limit";
import { messageOf } from "../../util/input-error";
import type { S3Config } from "../config";
import { BucketAwayError, isBucketAway } from "../outages";
import type { BlobStore } from "./blob-store";

// Only a body in memory can be sent again after a fault.
const LARGEST_BUFFERED = 16e6;
const REQUESTS_AT_ONCE = 8;
/** Waiting cures none of these. Any other fault, a refused key too, holds for the whole bucket until someone mends it. */
const FAULTS_OF_ONE_OBJECT = ["NoSuchKey", "InvalidObjectState", "EntityTooLarge"];

function rethrow(error: unknown): never {
  const { name, code } = error as NodeJS.ErrnoException;
  if (FAULTS_OF_ONE_OBJECT.includes(name)) throw error;
  throw new BucketAwayError(messageOf(error) || (code ?? name));
}

/** After a failure, what has not begun is dropped. */
async function fewAtOnce<T>(items: Iterable<T>, work: (item: T) => Promise<void>): Promise<void> {
  const limit = pLimit(REQUESTS_AT_ONCE);
  await Promise.all([...items].map((item) => limit(work, item))).finally(limit.clearQueue);
}

export class S3BlobStore implements BlobStore {
  private readonly client: S3Client;
  private readonly bucket: string;

  /** It touches no key outside `prefix`. */
  constructor(
    { endpoint, region, bucket, keys }: S3Config,
    private readonly prefix: string,
  ) {
    this.bucket = bucket;
    // Given keys, a region and a defaults mode, the SDK asks no metadata service and reads no profile's credentials.
    this.client = new S3Client({
      ...(endpoint && { endpoint, forcePathStyle: true }),
      ...(keys && { credentials: keys }),
      region,
      defaultsMode: "standard",
      requestHandler: { connectionTimeout: 10_000, socketTimeout: 120_000 },
      // Many compatible stores lack the newer checksums, and gzip has its own.
      requestChecksumCalculation: "WHEN_REQUIRED",
      responseChecksumValidation: "WHEN_REQUIRED",
    });
  }

  async put(key: string, content: Blob): Promise<void> {
    const body =
      content.size > LARGEST_BUFFERED
        ? Readable.from(content.stream(), { objectMode: false })
        : Buffer.from(await content.arrayBuffer());
    await this.client
      .send(new PutObjectCommand({ ...this.placeOf(key), Body: body, ContentLength: content.size }))
      .catch(rethrow);
  }

  async *get(key: string): AsyncGenerator<Uint8Array> {
    const { Body } = await this.client.send(new GetObjectCommand(this.placeOf(key))).catch(rethrow);
    const chunks: AsyncIterator<Uint8Array> = (Body as Readable)[Symbol.asyncIterator]();
    // Not `yield*` in a `try`, which would also catch what the reader throws in, such as a fault of gunzip.
    try {
      for (let next; !(next = await chunks.next().catch(rethrow)).done;) yield next.value;
    } finally {
      await chunks.return?.();
    }
  }

  async putSmall(contents: ReadonlyMap<string, Buffer>): Promise<void> {
    await fewAtOnce(contents, ([key, bytes]) => this.put(key, new Blob([bytes as Uint8Array<ArrayBuffer>])));
  }

  async getSmall(keys: readonly string[]): Promise<Map<string, Uint8Array>> {
    const contents = new Map<string, Uint8Array>();
    await fewAtOnce(keys, async (key) => {
      try {
        contents.set(key, await buffer(this.get(key)));
      } catch (error) {
        if (isBucketAway(error)) throw error;
      }
    });
    return contents;
  }

  async delete(key: string): Promise<void> {
    await this.client.send(new DeleteObjectCommand(this.placeOf(key))).catch(rethrow);
  }

  async *keysBefore(time: Date): AsyncGenerator<string[]> {
    for await (const { Contents = [] } of paginateListObjectsV2(
      { client: this.client },
      { Bucket: this.bucket, Prefix: this.prefix },
    ))
      yield Contents.flatMap(({ Key, LastModified }) =>
        Key && LastModified && LastModified < time ? [Key.slice(this.prefix.length)] : [],
      );
  }

  private placeOf(key: string): { Bucket: string; Key: string } {
    return { Bucket: this.bucket, Key: this.prefix + key };
  }
}
