import { promisify } from "node:util";
import zlib from "node:zlib";
import type { Host } from "../analysis/host";

export const GZIP_LEVEL = 6;

const gzip = promisify(zlib.gzip);
const DECOMPRESSORS = { gzip: promisify(zlib.gunzip), brotli: promisify(zlib.brotliDecompress) };

export const nodeHost: Host = {
  // With room for all of its output, and told to finish at once, zlib never waits for this thread to be idle.
  gzip: (bytes) =>
    gzip(bytes, {
      level: GZIP_LEVEL,
      chunkSize: bytes.length + (bytes.length >> 10) + 1024,
      flush: zlib.constants.Z_FINISH,
    }),
  async decompress(bytes, compression, limit) {
    try {
      return await DECOMPRESSORS[compression](bytes, { maxOutputLength: Math.max(1, limit), chunkSize: 2 ** 18 });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code === "ERR_BUFFER_TOO_LARGE") return null;
      throw error;
    }
  },
};

/** Brotli's default is its best quality, 11. */
export const compressBrotli = (bytes: Uint8Array): Promise<Uint8Array> => promisify(zlib.brotliCompress)(bytes);
