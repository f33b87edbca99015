import { kernels } from "../kernels/kernels";
import { getOrCreate } from "../util/collections";

/** The shortest string that can be looked for. */
export const SHORTEST_FOUND = 5;
const WORD = 4;
const FILTER_BITS = 18;

export interface Found<Value> {
  start: number;
  value: Value;
}

interface Needle<Value> {
  bytes: Uint8Array;
  /** Where in it the word that leads to it lies. */
  offset: number;
  value: Value;
}

const slotOf = (word: number): number => Math.imul(word, 0x9e3779b1) >>> (32 - FILTER_BITS);
const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/**
 * Finds any number of strings in one pass. A string of seven bytes covers a whole word at some multiple of four, so
 * only those words are looked at. A string is known by its start, which should be its rarest part.
 */
export class StringFinder<Value> {
  /** A bit for each word that may lead to a string. */
  private readonly filter = new Int32Array(1 << (FILTER_BITS - 5));
  private readonly needles = new Map<number, Needle<Value>[]>();
  private readonly stride: number;

  constructor(strings: readonly (readonly [text: string, value: Value])[]) {
    const encoded = strings
      .map(([text, value]) => ({ bytes: new TextEncoder().encode(text), value }))
      .filter(({ bytes }) => bytes.length >= SHORTEST_FOUND);
    this.stride = encoded.reduce((most, { bytes }) => Math.min(most, bytes.length - WORD + 1), WORD);
    for (const { bytes, value } of encoded) {
      for (let offset = 0; offset < this.stride; offset++) {
        const word = viewOf(bytes).getInt32(offset, true);
        this.filter[slotOf(word) >>> 5] |= 1 << (slotOf(word) & 31);
        getOrCreate(this.needles, word, (): Needle<Value>[] => []).push({ bytes, offset, value });
      }
    }
  }

  /** In the order of the text. */
  findIn(text: Uint8Array): Found<Value>[] {
    const { filter, stride } = this;
    const view = viewOf(text);
    const found: Found<Value>[] = [];
    const { run } = kernels();
    kernels().wordsAt(run.FILTER, filter.length).set(filter);
    for (let start = 0; start + WORD <= text.length;) {
      const end = kernels().load(text, start) - WORD + 1;
      let at = 0;
      for (; (at = run.findFilteredWord(at, end, stride)) < end; at += stride)
        this.tryAt(text, start + at, view.getInt32(start + at, true), found);
      start += at;
    }
    return found.sort((a, b) => a.start - b.start);
  }

  private tryAt(text: Uint8Array, at: number, word: number, found: Found<Value>[]): void {
    for (const { bytes, offset, value } of this.needles.get(word) ?? []) {
      const start = at - offset;
      if (bytes.every((byte, index) => text[start + index] === byte)) found.push({ start, value });
    }
  }
}
