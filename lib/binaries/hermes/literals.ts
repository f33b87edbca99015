// Arrays and objects of constants are kept in buffers, as runs of one type that each start with a tag.
import type { HermesBytecode } from "./bytecode";

export type LiteralBuffer = "elements" | "keys" | "values";

export interface LiteralVisitor {
  string(id: number): void;
  other?(value: number | boolean | null | undefined): void;
}

const NULL = 0;
const TRUE = 1;
const FALSE = 2;
const DOUBLE = 3;
const LONG_STRING = 4;
const SHORT_STRING = 5;
const BYTE_STRING_OR_UNDEFINED = 6;
const INTEGER = 7;
// The bytes of one literal, by its type.
const CLASSIC_WIDTHS = [0, 0, 0, 8, 4, 2, 1, 4];
const V1_WIDTHS = [0, 0, 0, 8, 4, 2, 0, 4];
const HAS_LONG_COUNT = 0x80;

/** Visits `count` literals from an offset into a buffer. Gives their end in the file, which is never beyond the buffer's. */
export function readLiterals(
  { view, version, sections }: HermesBytecode,
  buffer: LiteralBuffer,
  offset: number,
  count: number,
  visitor: LiteralVisitor,
): number {
  const widths = version >= 98 ? V1_WIDTHS : CLASSIC_WIDTHS;
  const { start, end } = sections[buffer];
  let at = start + offset;
  for (let left = count; left > 0 && at < end;) {
    const tag = view.getUint8(at++);
    const type = (tag >> 4) & 7;
    const width = widths[type];
    let length = tag & 0xf;
    if (tag & HAS_LONG_COUNT && at < end) length = (length << 8) | view.getUint8(at++);
    length = Math.min(length, left);
    if (!length || at + length * width > end) break;
    left -= length;
    if (!width && !visitor.other) continue;

    for (; length > 0; length--, at += width) {
      if (type === SHORT_STRING) visitor.string(view.getUint16(at, true));
      else if (type === LONG_STRING) visitor.string(view.getUint32(at, true));
      else if (type === BYTE_STRING_OR_UNDEFINED && width) visitor.string(view.getUint8(at));
      else visitor.other?.(valueAt(view, type, at));
    }
  }
  return Math.min(at, end);
}

function valueAt(view: DataView, type: number, at: number): number | boolean | null | undefined {
  if (type === INTEGER) return view.getInt32(at, true);
  if (type === DOUBLE) return view.getFloat64(at, true);
  if (type === TRUE || type === FALSE) return type === TRUE;
  return type === NULL ? null : undefined;
}

/** Where the keys of an object's shape start in their buffer, and how many there are. Null if there is no such shape. */
export function shapeOf({ view, sections }: HermesBytecode, id: number): { keys: number; count: number } | null {
  const entry = sections.shapes.start + 8 * id;
  if (entry >= sections.shapes.end) return null;
  return { keys: view.getUint32(entry, true), count: view.getUint32(entry + 4, true) };
}
