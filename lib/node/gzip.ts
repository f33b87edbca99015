import zlib from "node:zlib";

export const GZIP_LEVEL = 6;

export function gzip(bytes: Uint8Array): Promise<Uint8Array> {
  // With room for all of its output, and told to finish at once, zlib never waits for this thread to be idle.
  const options = {
    level: GZIP_LEVEL,
    chunkSize: bytes.length + (bytes.length >> 10) + 1024,
    flush: zlib.constants.Z_FINISH,
  };
  return new Promise((resolve, reject) =>
    zlib.gzip(bytes, options, (error, stream) => (error ? reject(error) : resolve(stream))),
  );
}
