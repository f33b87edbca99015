import type { ThreadSource } from "./measuring-threads";

export type Compression = "gzip" | "brotli";

/** What the core needs from the place where it runs. */
export interface Host {
  /** Level 6 with a plain header, and on another thread if there is one. */
  gzip(bytes: Uint8Array): Promise<Uint8Array>;
  /** Null as soon as the result outgrows `limit` bytes. Rejects if the data is damaged. */
  decompress(bytes: Uint8Array, compression: Compression, limit: number): Promise<Uint8Array | null>;
  /** The most that one file may decompress to, where memory is rationed. */
  largestFile?: number;
  /** More threads to measure files on, where the host has cores to spare. */
  threads?: ThreadSource;
}

/** The pieces as one, or null if they are more than `limit` bytes. */
export async function joinPieces(
  pieces: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  limit: number,
): Promise<Uint8Array | null> {
  const kept: Uint8Array[] = [];
  let length = 0;
  for await (const piece of pieces) {
    if ((length += piece.length) > limit) return null;
    kept.push(piece);
  }
  const bytes = new Uint8Array(length);
  let offset = 0;
  for (const piece of kept) {
    bytes.set(piece, offset);
    offset += piece.length;
  }
  return bytes;
}

// A stream decompresses all of each piece that it is given, however large that comes out.
const INPUT_BYTES = 16_384;

async function* gunzip(bytes: Uint8Array): AsyncGenerator<Uint8Array> {
  let offset = 0;
  const input = new ReadableStream<BufferSource>({
    pull(controller) {
      if (offset < bytes.length) controller.enqueue(bytes.slice(offset, (offset += INPUT_BYTES)));
      else controller.close();
    },
  });
  const reader = input.pipeThrough(new DecompressionStream("gzip")).getReader();
  try {
    for (let read = await reader.read(); !read.done; read = await reader.read()) yield read.value;
  } finally {
    reader.cancel().catch(() => {});
  }
}

/** With the web's standard streams alone, which know no Brotli. */
export const webHost: Host = {
  async gzip(bytes) {
    const { readable, writable } = new CompressionStream("gzip");
    const writer = writable.getWriter();
    const [gzip] = await Promise.all([
      new Response(readable).arrayBuffer(),
      writer.write(bytes as Uint8Array<ArrayBuffer>),
      writer.close(),
    ]);
    return new Uint8Array(gzip);
  },
  async decompress(bytes, compression, limit) {
    if (compression === "brotli") throw new Error("Brotli cannot be read here");
    return joinPieces(gunzip(bytes), limit);
  },
};
