import { promisify } from "node:util";
import zlib from "node:zlib";
import type { Host } from "../analysis/host";
import { gzip } from "./gzip";

const DECOMPRESSORS = { gzip: promisify(zlib.gunzip), brotli: promisify(zlib.brotliDecompress) };

export const nodeHost: Host = {
  gzip,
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
