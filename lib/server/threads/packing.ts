import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { createGzip, gunzipSync, gzipSync } from "node:zlib";

/** Large results cross threads, and are stored and served, as gzipped JSON, so the event loop never parses them. */
export const pack = (value: unknown): Uint8Array => gzipSync(JSON.stringify(value));

/** For JSON that is too long to hold. */
export const packPieces = (json: Iterable<string>): Promise<Uint8Array> =>
  buffer(Readable.from(json, { objectMode: false }).compose(createGzip({ level: 1 })));

export const unpack = <T>(packed: Uint8Array): T => JSON.parse(gunzipSync(packed).toString()) as T;
