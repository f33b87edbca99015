import { Readable } from "node:stream";
import {
  DeleteObjectCommand,
  GetObjectCommand,
  paginateListObjectsV2,
  PutObjectCommand,
  S3Client,
} from "@aws-sdk/client-s3";
import type { S3Config } from "../config";
import type { BlobStore } from "./blob-store";

// Only a body in memory can be sent again after a fault.
const LARGEST_BUFFERED = 16e6;

export class S3BlobStore implements BlobStore {
  private readonly client: S3Client;
  private readonly bucket: string;

  /** It touches no key outside `prefix`. */
  constructor(
    { endpoint, region, bucket, accessKeyId, secretAccessKey }: S3Config,
    private readonly prefix: string,
  ) {
    this.bucket = bucket;
    // With all of these given, the SDK asks no metadata service and reads no profile's credentials.
    this.client = new S3Client({
      endpoint,
      region,
      credentials: { accessKeyId, secretAccessKey },
      defaultsMode: "standard",
      forcePathStyle: true,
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
    await this.client.send(new PutObjectCommand({ ...this.placeOf(key), Body: body, ContentLength: content.size }));
  }

  async *get(key: string): AsyncGenerator<Uint8Array> {
    yield* (await this.client.send(new GetObjectCommand(this.placeOf(key)))).Body as Readable;
  }

  async delete(key: string): Promise<void> {
    await this.client.send(new DeleteObjectCommand(this.placeOf(key)));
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
