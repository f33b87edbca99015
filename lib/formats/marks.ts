import { encodeUtf8, hasTextAt } from "../sourcemap/encoding";

const BLOCK = 3;
const SLOTS = 2 ** 15;

const slotAt = (bytes: Uint8Array, end: number): number =>
  ((bytes[end - 2] << 10) ^ (bytes[end - 1] << 5) ^ bytes[end]) & (SLOTS - 1);

/**
 * Tells which of a few ASCII strings some bytes hold, in one pass and without decoding them. It is Wu and Manber's
 * search: the last three bytes under the window say how far it can move, which is mostly as far as the shortest mark.
 */
export class MarkFinder {
  private readonly width: number;
  private readonly shifts: Uint8Array;

  /** Each mark has at least three characters. */
  constructor(private readonly marks: readonly string[]) {
    this.width = Math.min(255, ...marks.map((mark) => mark.length));
    this.shifts = new Uint8Array(SLOTS).fill(this.width - BLOCK + 1);
    for (const mark of marks.map(encodeUtf8)) {
      for (let end = BLOCK - 1; end < this.width; end++) {
        const slot = slotAt(mark, end);
        this.shifts[slot] = Math.min(this.shifts[slot], this.width - 1 - end);
      }
    }
  }

  findIn(bytes: Uint8Array): string[] {
    const { marks, shifts, width } = this;
    const found = new Set<string>();
    for (let end = skipFrom(width - 1, bytes, shifts); end < bytes.length; end = skipFrom(end + 1, bytes, shifts))
      for (const mark of marks) if (hasTextAt(bytes, end - width + 1, mark)) found.add(mark);
    return [...found];
  }
}

/** The next place where the window may end on a mark. It is a function of its own so that it is optimised early. */
function skipFrom(start: number, bytes: Uint8Array, shifts: Uint8Array): number {
  let end = start;
  while (end < bytes.length) {
    const shift = shifts[slotAt(bytes, end)];
    if (shift === 0) break;
    end += shift;
  }
  return end;
}
