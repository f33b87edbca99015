import { encodeUtf8, hasTextAt } from "../sourcemap/encoding";

const PAIRS = 2 ** 16;

/**
 * Tells which of a few ASCII strings some bytes hold, in one pass and without decoding them. It is Wu and Manber's
 * search: the last two bytes under the window say how far it can move, which is nearly always the shortest mark.
 */
export class MarkFinder {
  private readonly width: number;
  private readonly shifts: Uint8Array;

  /** Each mark has at least two characters. */
  constructor(private readonly marks: readonly string[]) {
    this.width = Math.min(255, ...marks.map((mark) => mark.length));
    this.shifts = new Uint8Array(PAIRS).fill(this.width - 1);
    for (const mark of marks.map(encodeUtf8)) {
      for (let end = 1; end < this.width; end++) {
        const pair = (mark[end - 1] << 8) | mark[end];
        this.shifts[pair] = Math.min(this.shifts[pair], this.width - 1 - end);
      }
    }
  }

  findIn(bytes: Uint8Array): string[] {
    const { marks, shifts, width } = this;
    const found = new Set<string>();
    for (let end = width - 1; end < bytes.length;) {
      const shift = shifts[(bytes[end - 1] << 8) | bytes[end]];
      if (shift === 0) for (const mark of marks) if (hasTextAt(bytes, end - width + 1, mark)) found.add(mark);
      end += shift || 1;
    }
    return [...found];
  }
}
