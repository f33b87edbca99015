import { ByteRange } from "./byte-range";

export type Encoding = "utf-8" | "utf-16le" | "utf-16be";

export interface DetectedEncoding {
  encoding: Encoding;
  /** Length of the byte-order mark, or 0. */
  markLength: number;
}

const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
const encoder = new TextEncoder();

export const decodeUtf8 = (bytes: Uint8Array): string => decoder.decode(bytes);
export const encodeUtf8 = (text: string): Uint8Array => encoder.encode(text);

/** Reads the byte-order mark. Without one, UTF-16 gives itself away by the zero half of its first two characters. */
export function detectEncoding(bytes: Uint8Array): DetectedEncoding {
  const [a, b, c, d] = bytes;
  if (a === 0xef && b === 0xbb && c === 0xbf) return { encoding: "utf-8", markLength: 3 };
  if (a === 0xff && b === 0xfe) return { encoding: "utf-16le", markLength: 2 };
  if (a === 0xfe && b === 0xff) return { encoding: "utf-16be", markLength: 2 };
  if (a > 0 && b === 0 && c > 0 && d === 0) return { encoding: "utf-16le", markLength: 0 };
  if (a === 0 && b > 0 && c === 0 && d > 0) return { encoding: "utf-16be", markLength: 0 };
  return { encoding: "utf-8", markLength: 0 };
}

/** The same text as UTF-8 with no byte-order mark. UTF-8 input is not copied. */
export function toUtf8(bytes: Uint8Array): Uint8Array {
  const { encoding, markLength } = detectEncoding(bytes);
  return encoding === "utf-8" ? bytes.subarray(markLength) : encodeUtf8(new TextDecoder(encoding).decode(bytes));
}

/** As `toUtf8`. Only UTF-16 is loaded. */
export function utf8RangeOf(range: ByteRange): ByteRange {
  const { encoding, markLength } = detectEncoding(range.head(4));
  return encoding === "utf-8" ? range.slice(markLength) : ByteRange.of(toUtf8(range.load()));
}

/** Decodes a text file however it was saved. */
export const decodeText = (bytes: Uint8Array): string => decodeUtf8(toUtf8(bytes));

/** Whether the ASCII `text` stands in `bytes` at `offset`. */
export function hasTextAt(bytes: Uint8Array, offset: number, text: string): boolean {
  for (let i = 0; i < text.length; i++) if (bytes[offset + i] !== text.charCodeAt(i)) return false;
  return true;
}
