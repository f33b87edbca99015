import { blobOf } from "../formats/build-file";

/** What the core needs from the place where it runs. */
export interface Host {
  /** Level 6 with a plain header, and on another thread if there is one. */
  gzip(bytes: Uint8Array): Promise<Uint8Array>;
}

export const webHost: Host = {
  async gzip(bytes) {
    const stream = blobOf(bytes).stream().pipeThrough(new CompressionStream("gzip"));
    return new Uint8Array(await new Response(stream).arrayBuffer());
  },
};
