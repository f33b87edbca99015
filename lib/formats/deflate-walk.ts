// RFC 1951, section 3.2.5.
const LENGTH_BASE = Uint16Array.of(
  3,
  4,
  5,
  6,
  7,
  8,
  9,
  10,
  11,
  13,
  15,
  17,
  19,
  23,
  27,
  31,
  35,
  43,
  51,
  59,
  67,
  83,
  99,
  115,
  131,
  163,
  195,
  227,
  258,
);
const LENGTH_EXTRA = new Uint8Array(29).map((_, code) => (code < 8 || code === 28 ? 0 : (code >> 2) - 1));
const DISTANCE_EXTRA = new Uint8Array(30).map((_, code) => (code < 4 ? 0 : (code >> 1) - 1));
const CODE_LENGTH_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];
const FIXED_LENGTHS = new Uint8Array(320).map((_, code) =>
  code < 144 ? 8 : code < 256 ? 9 : code < 280 ? 7 : code < 288 ? 8 : 5,
);
const END_OF_BLOCK = 256;
const GZIP_HEADER_LENGTH = 10;

/** A Huffman code as a lookup by the next bits of input: `symbol << 4 | length`. */
class CodeTable {
  readonly entries = new Uint16Array(1 << 15);
  mask = 0;

  build(lengths: Uint8Array): void {
    const nextCode = new Uint16Array(17);
    let longest = 1;
    for (const length of lengths) {
      if (length) nextCode[length + 1]++;
      if (length > longest) longest = length;
    }
    for (let length = 2; length <= 15; length++) nextCode[length] = (nextCode[length - 1] + nextCode[length]) << 1;
    this.mask = (1 << longest) - 1;
    lengths.forEach((length, symbol) => {
      if (!length) return;
      const code = nextCode[length]++;
      let reversed = 0;
      for (let bit = 0; bit < length; bit++) reversed |= ((code >> bit) & 1) << (length - 1 - bit);
      for (let index = reversed; index <= this.mask; index += 1 << length) this.entries[index] = (symbol << 4) | length;
    });
  }
}

const literals = new CodeTable();
const distances = new CodeTable();

class DeflateWalk {
  readonly bits: Float64Array;
  private byte = GZIP_HEADER_LENGTH;
  private bit = 0;
  private produced = 0;
  private span = 0;

  constructor(
    private readonly stream: Uint8Array,
    private readonly ends: ArrayLike<number>,
  ) {
    this.bits = new Float64Array(ends.length);
  }

  run(): void {
    for (let isLast = 0; !isLast;) {
      if (this.byte >= this.stream.length) throw new Error("The gzip stream ends before its last block.");
      isLast = this.take(1);
      const type = this.take(2);
      if (type === 0) this.storedBlock();
      else {
        this.readTables(type === 1);
        this.codedBlock();
      }
    }
  }

  private peek(): number {
    const { stream, byte } = this;
    return (stream[byte] | (stream[byte + 1] << 8) | (stream[byte + 2] << 16)) >> this.bit;
  }

  private take(count: number): number {
    const value = this.peek() & ((1 << count) - 1);
    this.byte += (this.bit + count) >> 3;
    this.bit = (this.bit + count) & 7;
    return value;
  }

  private storedBlock(): void {
    if (this.bit) this.take(8 - this.bit);
    const length = this.take(16);
    this.byte += 2 + length;
    if (length) this.spread(length, length * 8);
  }

  private readTables(isFixed: boolean): void {
    const literalCount = isFixed ? 288 : this.take(5) + 257;
    const lengths = isFixed ? FIXED_LENGTHS : this.readCodeLengths(literalCount + this.take(5) + 1);
    literals.build(lengths.subarray(0, literalCount));
    distances.build(lengths.subarray(literalCount));
  }

  private readCodeLengths(count: number): Uint8Array {
    const ownLengths = new Uint8Array(19);
    for (const symbol of CODE_LENGTH_ORDER.slice(0, this.take(4) + 4)) ownLengths[symbol] = this.take(3);
    literals.build(ownLengths);

    const lengths = new Uint8Array(count);
    for (let index = 0; index < count;) {
      const entry = literals.entries[this.peek() & literals.mask];
      this.take(entry & 15);
      const symbol = entry >> 4;
      const repeats =
        symbol < 16 ? 1 : symbol === 16 ? 3 + this.take(2) : symbol === 17 ? 3 + this.take(3) : 11 + this.take(7);
      lengths.fill(symbol < 16 ? symbol : symbol === 16 ? lengths[index - 1] : 0, index, index + repeats);
      index += repeats;
    }
    return lengths;
  }

  /** The hot loop. It keeps its state in locals, and adds up bits as whole numbers until a span ends. */
  private codedBlock(): void {
    const { stream, ends } = this;
    const { entries: literalEntries, mask: literalMask } = literals;
    const { entries: distanceEntries, mask: distanceMask } = distances;
    let { byte, bit, produced } = this;
    let spanEnd = ends[this.span];
    let pending = 0;
    for (;;) {
      const window =
        (stream[byte] | (stream[byte + 1] << 8) | (stream[byte + 2] << 16) | (stream[byte + 3] << 24)) >>> bit;
      const entry = literalEntries[window & literalMask];
      const symbol = entry >> 4;
      let cost = entry & 15;
      let length = 1;
      if (symbol > END_OF_BLOCK) {
        const extra = LENGTH_EXTRA[symbol - 257];
        length = LENGTH_BASE[symbol - 257] + ((window >>> cost) & ((1 << extra) - 1));
        cost += extra;
        const at = byte + ((bit + cost) >> 3);
        const distance =
          distanceEntries[
            ((stream[at] | (stream[at + 1] << 8) | (stream[at + 2] << 16)) >> ((bit + cost) & 7)) & distanceMask
          ];
        cost += (distance & 15) + DISTANCE_EXTRA[distance >> 4];
      }
      byte += (bit + cost) >> 3;
      bit = (bit + cost) & 7;
      if (symbol === END_OF_BLOCK) break;
      if (produced + length <= spanEnd) pending += cost;
      else {
        this.bits[this.span] += pending;
        pending = 0;
        this.produced = produced;
        this.spread(length, cost);
        spanEnd = ends[this.span];
      }
      produced += length;
    }
    if (pending) this.bits[this.span] += pending;
    Object.assign(this, { byte, bit, produced });
  }

  /** Shares one symbol's bits evenly among the bytes that it produces. */
  private spread(length: number, cost: number): void {
    const end = this.produced + length;
    for (;;) {
      if (this.span >= this.ends.length) throw new Error("The gzip stream holds more than the spans cover.");
      const stop = Math.min(end, this.ends[this.span]);
      this.bits[this.span] += ((stop - this.produced) * cost) / length;
      this.produced = stop;
      if (stop === end) return;
      this.span++;
    }
  }
}

/**
 * The bits of a gzip stream that each span of its content costs, found without inflating it. Spans are given by their
 * ends and cover the content. What is left of the stream is framing and code tables. The stream must be one that we
 * made: it is trusted to be sound and to have a plain header.
 */
export function bitsPerSpan(gzip: Uint8Array, spanEnds: ArrayLike<number>): Float64Array {
  const walk = new DeflateWalk(gzip, spanEnds);
  walk.run();
  return walk.bits;
}
