const ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/** The value of each base64 digit by its byte; -1 for every other byte. */
export const DIGIT_VALUES = new Int8Array(256).fill(-1);
for (let value = 0; value < 64; value++) DIGIT_VALUES[ALPHABET.charCodeAt(value)] = value;

export const CONTINUES = 32;
export const VLQ_LIMIT = 2 ** 32;

/** The lowest bit is the sign, and "negative zero" stands for -2^31. */
export function toSigned(unsigned: number): number {
  const magnitude = unsigned >>> 1;
  return unsigned & 1 ? -magnitude || -0x80000000 : magnitude;
}

/** Reads a run of unsigned VLQs, or returns null if it is malformed. For small fields; `mappings` has its own loop. */
export function decodeUnsigned(text: string): number[] | null {
  const values: number[] = [];
  let value = 0;
  let shift = 0;
  for (let at = 0; at < text.length; at++) {
    const digit = DIGIT_VALUES[text.charCodeAt(at)] ?? -1;
    if (digit < 0) return null;
    if (digit & 31) value += (digit & 31) * 2 ** shift;
    if (value >= VLQ_LIMIT) return null;
    shift += 5;
    if (digit & CONTINUES) continue;
    values.push(value);
    value = shift = 0;
  }
  return shift ? null : values;
}

export function encodeUnsigned(value: number): string {
  let text = "";
  let rest = value;
  do {
    const digit = rest & 31;
    rest >>>= 5;
    text += ALPHABET[rest ? digit | CONTINUES : digit];
  } while (rest);
  return text;
}

export const encodeSigned = (value: number): string => encodeUnsigned(value < 0 ? -value * 2 + 1 : value * 2);
