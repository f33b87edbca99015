/** What the core needs from the place where it runs. */
export interface Host {
  /** Level 6 with a plain header, and on another thread if there is one. */
  gzip(bytes: Uint8Array): Promise<Uint8Array>;
}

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
};
