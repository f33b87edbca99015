import { PIECE_BYTES } from "../kernels/kernels";
import { ByteRange } from "./byte-range";
import { encodeUtf8 } from "./encoding";
import { BACKSLASH, parseRaw, type RawJson } from "./json-scanner";

export const COMMA = 0x2c;
export const SEMICOLON = 0x3b;

/**
 * A `mappings` string in pieces of whole segments, each with its offset. A piece is valid until the next is taken. It
 * fits in the kernels' memory, unless one segment alone does not.
 */
export function* piecesOf(text: ByteRange, from: number = 0): Generator<[piece: Uint8Array, offset: number]> {
  for (let at = from, length = PIECE_BYTES; at < text.length;) {
    const bytes = text.slice(at).head(length);
    let end = bytes.length;
    if (at + end < text.length) while (end && bytes[end - 1] !== COMMA && bytes[end - 1] !== SEMICOLON) end--;
    if (end) yield [bytes.subarray(0, end), at];
    length = end ? PIECE_BYTES : 2 * length;
    at += end;
  }
}

/** The characters of the field's JSON string. PHP and .NET escape "/" and "+", which are base64 digits. */
export function mappingsTextOf(raw: RawJson, mayHaveEscapes: boolean): ByteRange {
  for (const [piece] of mayHaveEscapes ? piecesOf(raw) : [])
    if (piece.includes(BACKSLASH)) return ByteRange.of(encodeUtf8(parseRaw(raw) as string));
  return raw.slice(1, raw.length - 1);
}

export function countLines(text: ByteRange): number {
  let count = 1;
  for (const [piece] of piecesOf(text)) for (const byte of piece) if (byte === SEMICOLON) count++;
  return count;
}

/** Whether there are more segments than `room`. Only a text long enough for that is counted. */
export function exceedsSegments(text: ByteRange, room: number): boolean {
  if (text.length < room * 2) return false;
  let count = 0;
  for (const [piece] of piecesOf(text)) {
    for (let at = 0, isInSegment = false; at < piece.length; at++) {
      const isDigit = piece[at] !== COMMA && piece[at] !== SEMICOLON;
      if (isDigit && !isInSegment && ++count > room) return true;
      isInSegment = isDigit;
    }
  }
  return false;
}
