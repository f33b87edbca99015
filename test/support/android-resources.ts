// A `resources.arsc` of file resources, in each of the encodings that aapt2 can write.
const u16 = (...values: number[]) => Buffer.from(Uint16Array.from(values).buffer);
const u32 = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer);

function chunk(type: number, header: Buffer, ...body: Buffer[]) {
  const content = Buffer.concat(body);
  return Buffer.concat([u16(type, 8 + header.length), u32(8 + header.length + content.length), header, content]);
}

function pool(strings: string[], isUtf8: boolean) {
  const encoded = strings.map((text) =>
    isUtf8
      ? Buffer.from([text.length, text.length, ...Buffer.from(text), 0])
      : Buffer.concat([u16(text.length), Buffer.from(`${text}\0`, "utf16le")]),
  );
  const offsets = encoded.map((_, index) => Buffer.concat(encoded.slice(0, index)).length);
  return chunk(1, u32(strings.length, 0, isUtf8 ? 0x100 : 0, 28 + 4 * strings.length, 0), u32(...offsets), ...encoded);
}

export type Resource = [path: string, type: string, name: string, density: number];

export function resourceTableOf(resources: Resource[], encoding: "plain" | "sparse" | "compact" = "plain") {
  const types = resources.map(([, , , density], index) => {
    // Each has an absent entry before its own, which a sparse table leaves out.
    const slots = { plain: u32(0xffffffff, 0), sparse: u16(1, 0), compact: u16(0xffff, 0) }[encoding];
    const entry =
      encoding === "compact"
        ? Buffer.concat([u16(index, 0x0308), u32(index)])
        : Buffer.concat([u16(8, 0), u32(index), u16(8, 0x0300), u32(index)]);
    const config = Buffer.concat([u32(16, 0, 0), u16(0, density)]);
    const flags = { plain: 0, sparse: 1, compact: 2 }[encoding];
    const counts = u32(encoding === "sparse" ? 1 : 2, 36 + slots.length);
    return chunk(0x201, Buffer.concat([Buffer.from([index + 1, flags, 0, 0]), counts, config]), slots, entry);
  });
  const column = (at: number) => resources.map((resource) => String(resource[at]));
  const pack = chunk(0x200, Buffer.alloc(280), pool(column(1), false), pool(column(2), true), ...types);
  return chunk(2, u32(1), pool(column(0), true), pack);
}
