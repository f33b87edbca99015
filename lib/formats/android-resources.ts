// An APK's `resources.arsc`, as far as it says what each file under `res/` is. It is a tree of chunks, each of which
// starts with its type, the size of its header and its whole size.
import { decodeUtf8 } from "../sourcemap/encoding";

export interface AndroidResource {
  /** Such as `drawable` or `raw`. */
  type: string;
  name: string;
  /** In dots per inch; 0 for any. */
  density: number;
}

interface Chunk {
  type: number;
  start: number;
  body: number;
  end: number;
}

const STRING_POOL = 0x0001;
const TABLE = 0x0002;
const PACKAGE = 0x0200;
const TYPE = 0x0201;
const CHUNK_HEADER_LENGTH = 8;

const POOL_IS_UTF8 = 0x100;
const TYPE_IS_SPARSE = 0x01;
const TYPE_HAS_SHORT_OFFSETS = 0x02;
const ENTRY_IS_COMPLEX = 0x01;
const ENTRY_IS_COMPACT = 0x08;
const VALUE_IS_STRING = 0x03;
// Paths and names are short, and the values that are not are no files.
const LONGEST_STRING = 1000;

/** By the path of its file. A table that is damaged gives what stands before the damage. */
export function readAndroidResources(bytes: Uint8Array): Map<string, AndroidResource> {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const resources = new Map<string, AndroidResource>();
  try {
    const [table] = chunksIn(view, 0, bytes.length);
    const parts = table?.type === TABLE ? chunksIn(view, table.body, table.end) : [];
    const values = parts.find(({ type }) => type === STRING_POOL);
    for (const pack of parts.filter(({ type }) => type === PACKAGE)) {
      const chunks = chunksIn(view, pack.body, pack.end);
      const [typeNames, keys] = chunks.filter(({ type }) => type === STRING_POOL);
      if (!values || !keys) continue;
      for (const chunk of chunks.filter(({ type }) => type === TYPE)) {
        const type = stringAt(view, typeNames, view.getUint8(chunk.start + 8) - 1);
        const density = view.getUint16(chunk.start + 34, true);
        for (const { key, value } of stringEntriesOf(view, chunk)) {
          const path = stringAt(view, values, value);
          if (type !== "string" && path.startsWith("res/"))
            resources.set(path, { type, name: stringAt(view, keys, key), density });
        }
      }
    }
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
  }
  return resources;
}

function chunksIn(view: DataView, from: number, to: number): Chunk[] {
  const chunks: Chunk[] = [];
  for (let start = from; start + CHUNK_HEADER_LENGTH <= to;) {
    const size = view.getUint32(start + 4, true);
    if (size < CHUNK_HEADER_LENGTH) break;
    const end = Math.min(start + size, to);
    chunks.push({ type: view.getUint16(start, true), start, body: start + view.getUint16(start + 2, true), end });
    start = end;
  }
  return chunks;
}

function stringAt(view: DataView, { start, body }: Chunk, index: number): string {
  if (index < 0 || index >= view.getUint32(start + 8, true)) return "";
  let at = start + view.getUint32(start + 20, true) + view.getUint32(body + 4 * index, true);
  const bytesAt = (length: number): Uint8Array =>
    new Uint8Array(view.buffer, view.byteOffset, view.byteLength).subarray(at, at + Math.min(length, LONGEST_STRING));
  if (!(view.getUint32(start + 16, true) & POOL_IS_UTF8)) {
    const length = view.getUint16(at, true);
    at += 2;
    return new TextDecoder("utf-16le").decode(bytesAt(2 * length));
  }
  // Its length in characters and then in bytes, each in one byte or two.
  const nextLength = (): number => {
    const first = view.getUint8(at++);
    return first & 0x80 ? ((first & 0x7f) << 8) | view.getUint8(at++) : first;
  };
  nextLength();
  return decodeUtf8(bytesAt(nextLength()));
}

/** The entries of one type and configuration whose value is a string, as indexes into the pools. */
function* stringEntriesOf(view: DataView, { start, body, end }: Chunk): Generator<{ key: number; value: number }> {
  const flags = view.getUint8(start + 9);
  const count = view.getUint32(start + 12, true);
  const entries = start + view.getUint32(start + 16, true);
  const width = flags & TYPE_HAS_SHORT_OFFSETS && !(flags & TYPE_IS_SPARSE) ? 2 : 4;
  for (let slot = body; slot < Math.min(end, body + count * width); slot += width) {
    let offset = width === 2 ? 4 * view.getUint16(slot, true) : view.getUint32(slot, true);
    if (flags & TYPE_IS_SPARSE) offset = 4 * view.getUint16(slot + 2, true);
    // An absent entry has all bits set.
    const entry = entries + offset;
    if (entry + 8 > end || (width === 2 && offset === 4 * 0xffff)) continue;

    const entryFlags = view.getUint16(entry + 2, true);
    if (entryFlags & ENTRY_IS_COMPACT) {
      if (entryFlags >> 8 === VALUE_IS_STRING)
        yield { key: view.getUint16(entry, true), value: view.getUint32(entry + 4, true) };
    } else if (!(entryFlags & ENTRY_IS_COMPLEX)) {
      const value = entry + view.getUint16(entry, true);
      if (view.getUint8(value + 3) === VALUE_IS_STRING)
        yield { key: view.getUint32(entry + 4, true), value: view.getUint32(value + 4, true) };
    }
  }
}
