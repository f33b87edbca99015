import { gunzipSync, gzipSync } from "node:zlib";

/** Large results cross threads, and are stored and served, as gzipped JSON, so the event loop never parses them. */
export const pack = (value: unknown): Uint8Array => gzipSync(JSON.stringify(value));

export const unpack = <T>(packed: Uint8Array): T => JSON.parse(gunzipSync(packed).toString()) as T;
