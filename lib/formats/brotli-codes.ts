// Brotli's bits, prefix codes and context maps: RFC 7932, sections 3, 6 and 7.
import { BLOCK_LENGTHS, type Ranges } from "./brotli-tables";

export class BitReader {
  /** The bits read so far. It can pass 2³², so it is never shifted. */
  position = 0;

  constructor(private readonly stream: Uint8Array) {}

  /** At least the next 24 bits. */
  peek(): number {
    const { stream, position } = this;
    const bit = position & 7;
    const at = (position - bit) / 8;
    return (stream[at] | (stream[at + 1] << 8) | (stream[at + 2] << 16) | (stream[at + 3] << 24)) >>> bit;
  }

  take(count: number): number {
    const value = this.peek() & ((1 << count) - 1);
    this.position += count;
    return value;
  }

  takeIn({ firsts, extraBits }: Ranges, code: number): number {
    return firsts[code] + this.take(extraBits[code]);
  }

  /** A number from 1 to 256. */
  takeCount(): number {
    if (!this.take(1)) return 1;
    const bits = this.take(3);
    return (1 << bits) + this.take(bits) + 1;
  }

  /** Goes to the end of this byte, and then past some more. */
  skipBytes(count: number): void {
    this.position = (Math.ceil(this.position / 8) + count) * 8;
  }

  get isPastEnd(): boolean {
    return this.position > this.stream.length * 8;
  }
}

const LONGEST_CODE = 15;

/** A canonical prefix code. A meta-block can have hundreds, so each is kept small and read a bit at a time. */
export class PrefixCode {
  private readonly countByLength = new Uint16Array(LONGEST_CODE + 1);
  /** In the order of their codes. */
  private readonly symbols: number[] = [];

  /** `lengths` is by symbol, with 0 for one that is not used. */
  constructor(lengths: Uint8Array) {
    lengths.forEach((length, symbol) => {
      if (!length) return;
      this.countByLength[length]++;
      this.symbols.push(symbol);
    });
    this.symbols.sort((a, b) => lengths[a] - lengths[b] || a - b);
  }

  read(bits: BitReader): number {
    const { countByLength, symbols } = this;
    // An only symbol takes no bits.
    if (symbols.length === 1) return symbols[0];
    let window = bits.peek();
    let rank = 0;
    let shorter = 0;
    for (let length = 1; length <= LONGEST_CODE; length++, window >>>= 1) {
      rank = (rank << 1) | (window & 1);
      const count = countByLength[length];
      if (rank < count) {
        bits.position += length;
        return symbols[shorter + rank];
      }
      rank -= count;
      shorter += count;
    }
    throw new Error("The Brotli stream has bits that are no code.");
  }
}

const SIMPLE_CODE = 1;
/** By the number of symbols. Four can also be `SKEWED_LENGTHS`. */
const SIMPLE_LENGTHS = [[], [1], [1, 1], [1, 2, 2], [2, 2, 2, 2]];
const SKEWED_LENGTHS = [1, 2, 3, 3];
const LENGTH_ORDER = [1, 2, 3, 4, 0, 5, 17, 6, 16, 7, 8, 9, 10, 11, 12, 13, 14, 15];
const LENGTH_OF_LENGTH = new PrefixCode(Uint8Array.of(2, 4, 3, 2, 2, 4));
const REPEAT_LAST = 16;

export function readPrefixCode(bits: BitReader, alphabetSize: number): PrefixCode {
  const lengths = new Uint8Array(alphabetSize);
  const form = bits.take(2);
  if (form === SIMPLE_CODE) readSimpleLengths(bits, lengths);
  else readCodedLengths(bits, lengths, readCodeOfLengths(bits, form));
  return new PrefixCode(lengths);
}

function readSimpleLengths(bits: BitReader, lengths: Uint8Array): void {
  const symbolBits = 32 - Math.clz32(lengths.length - 1);
  const symbols = Array.from({ length: bits.take(2) + 1 }, () => bits.take(symbolBits));
  const inOrder = symbols.length === 4 && bits.take(1) ? SKEWED_LENGTHS : SIMPLE_LENGTHS[symbols.length];
  symbols.forEach((symbol, index) => (lengths[symbol] = inOrder[index]));
}

/** A list of lengths has no count. It ends when its codes have taken all the room there is. */
function readCodeOfLengths(bits: BitReader, skipped: number): PrefixCode {
  const lengths = new Uint8Array(LENGTH_ORDER.length);
  for (let index = skipped, room = 1; index < LENGTH_ORDER.length && room > 0; index++) {
    const length = LENGTH_OF_LENGTH.read(bits);
    lengths[LENGTH_ORDER[index]] = length;
    if (length) room -= 2 ** -length;
  }
  return new PrefixCode(lengths);
}

function readCodedLengths(bits: BitReader, lengths: Uint8Array, code: PrefixCode): void {
  let lastLength = 8;
  let previous = -1;
  let run = 0;
  for (let symbol = 0, room = 1; symbol < lengths.length && room > 0;) {
    const value = code.read(bits);
    let length = value;
    let count = 1;
    if (value >= REPEAT_LAST) {
      // A repeat that follows another of its kind adds digits to that one's count.
      const extraBits = value === REPEAT_LAST ? 2 : 3;
      const earlier = value === previous ? run : 0;
      run = (earlier && (earlier - 2) << extraBits) + bits.take(extraBits) + 3;
      count = run - earlier;
      length = value === REPEAT_LAST ? lastLength : 0;
    }
    lengths.fill(length, symbol, symbol + count);
    symbol += count;
    previous = value;
    if (!length) continue;
    lastLength = length;
    room -= count * 2 ** -length;
  }
}

/** Which of `codeCount` codes each context uses. */
export function readContextMap(bits: BitReader, size: number, codeCount: number): Uint8Array {
  const map = new Uint8Array(size);
  if (codeCount === 1) return map;
  const zeroRunCodes = bits.take(1) ? bits.take(4) + 1 : 0;
  const code = readPrefixCode(bits, codeCount + zeroRunCodes);
  for (let at = 0; at < size;) {
    const value = code.read(bits);
    if (value > zeroRunCodes) map[at++] = value - zeroRunCodes;
    else at += (1 << value) + bits.take(value);
  }
  return bits.take(1) ? undoMoveToFront(map) : map;
}

function undoMoveToFront(ranks: Uint8Array): Uint8Array {
  const recent = new Uint8Array(256).map((_, value) => value);
  return ranks.map((rank) => {
    const value = recent[rank];
    recent.copyWithin(1, 0, rank)[0] = value;
    return value;
  });
}

/** Literals, commands and distances each come in blocks, and a block's type chooses its codes. */
export class Blocks {
  readonly typeCount: number;
  private readonly codes: { type: PrefixCode; length: PrefixCode } | null = null;
  private type = 0;
  private typeBefore = 1;
  private left = 0;

  constructor(private readonly bits: BitReader) {
    this.typeCount = bits.takeCount();
    if (this.typeCount === 1) return;
    this.codes = {
      type: readPrefixCode(bits, this.typeCount + 2),
      length: readPrefixCode(bits, BLOCK_LENGTHS.extraBits.length),
    };
    this.left = bits.takeIn(BLOCK_LENGTHS, this.codes.length.read(bits));
  }

  /** The type of the block that the next symbol is in. */
  next(): number {
    const { bits, codes } = this;
    if (!codes) return 0;
    if (!this.left) {
      const value = codes.type.read(bits);
      const type = [this.typeBefore, (this.type + 1) % this.typeCount][value] ?? value - 2;
      this.typeBefore = this.type;
      this.type = type;
      this.left = bits.takeIn(BLOCK_LENGTHS, codes.length.read(bits));
    }
    this.left--;
    return this.type;
  }
}
