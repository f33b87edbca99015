// Follows a Brotli stream (RFC 7932) symbol by symbol. Its content is at hand, so nothing is copied and the dictionary
// is not needed: it is enough to know how many bytes each symbol produces.
import { BitReader, Blocks, type PrefixCode, readContextMap, readPrefixCode } from "./brotli-codes";
import {
  CELL_COPIES,
  CELL_INSERTS,
  CONTEXT_MODES,
  type ContextMode,
  COPY_LENGTHS,
  INSERT_LENGTHS,
  RECENT_DISTANCES,
  RECENT_OFFSETS,
  TRANSFORM_GROWTH,
  WORD_COUNT_BITS,
} from "./brotli-tables";

const LITERALS = 256;
const COMMANDS = 704;
const LITERAL_CONTEXTS = 64;
const DISTANCE_CONTEXTS = 4;
/** Commands below this use the last distance again, and have no distance code. */
const FIRST_WITH_DISTANCE = 128;
const METADATA = 3;

/** All that the header of a compressed meta-block declares. */
interface Codes {
  literalBlocks: Blocks;
  commandBlocks: Blocks;
  distanceBlocks: Blocks;
  postfixBits: number;
  directDistances: number;
  modes: ContextMode[];
  literalMap: Uint8Array;
  distanceMap: Uint8Array;
  literals: PrefixCode[];
  commands: PrefixCode[];
  distances: PrefixCode[];
}

const outOfStep = (): Error => new Error("The Brotli stream is not of this content.");

class BrotliWalk {
  readonly costs: Float64Array;
  private readonly bits: BitReader;
  private readonly farthest: number;
  /** The last first. */
  private readonly recent = Int32Array.of(4, 11, 15, 16);
  private produced = 0;
  private span = 0;

  constructor(
    stream: Uint8Array,
    private readonly content: Uint8Array,
    private readonly ends: ArrayLike<number>,
  ) {
    this.costs = new Float64Array(ends.length);
    this.bits = new BitReader(stream);
    this.farthest = 2 ** this.readWindowBits() - 16;
  }

  run(): void {
    const { bits } = this;
    for (let isLast = 0; !isLast && !bits.isPastEnd;) {
      isLast = bits.take(1);
      const isEmpty = isLast && bits.take(1);
      if (!isEmpty) this.metaBlock(Boolean(isLast));
    }
    if (bits.isPastEnd || this.produced !== this.content.length) throw outOfStep();
  }

  private readWindowBits(): number {
    const { bits } = this;
    if (!bits.take(1)) return 16;
    const large = bits.take(3);
    if (large) return 17 + large;
    const small = bits.take(3);
    return small ? 8 + small : 17;
  }

  private metaBlock(isLast: boolean): void {
    const { bits } = this;
    const extraNibbles = bits.take(2);
    if (extraNibbles === METADATA) {
      bits.take(1);
      const lengthBytes = bits.take(2);
      return bits.skipBytes(lengthBytes && bits.take(lengthBytes * 8) + 1);
    }
    const length = bits.take((4 + extraNibbles) * 4) + 1;
    const isStored = !isLast && bits.take(1);
    if (isStored) {
      bits.skipBytes(length);
      return this.spread(length, length * 8);
    }
    const codes = this.readCodes();
    const end = this.produced + length;
    while (this.produced < end) this.command(codes, end);
  }

  private readCodes(): Codes {
    const { bits } = this;
    const [literalBlocks, commandBlocks, distanceBlocks] = [new Blocks(bits), new Blocks(bits), new Blocks(bits)];
    const postfixBits = bits.take(2);
    const directDistances = bits.take(4) << postfixBits;
    const modes = Array.from({ length: literalBlocks.typeCount }, () => CONTEXT_MODES[bits.take(2)]);
    const literalCodeCount = bits.takeCount();
    const literalMap = readContextMap(bits, literalBlocks.typeCount * LITERAL_CONTEXTS, literalCodeCount);
    const distanceCodeCount = bits.takeCount();
    const distanceMap = readContextMap(bits, distanceBlocks.typeCount * DISTANCE_CONTEXTS, distanceCodeCount);
    const readSome = (count: number, alphabetSize: number): PrefixCode[] =>
      Array.from({ length: count }, () => readPrefixCode(bits, alphabetSize));
    return {
      literalBlocks,
      commandBlocks,
      distanceBlocks,
      postfixBits,
      directDistances,
      modes,
      literalMap,
      distanceMap,
      literals: readSome(literalCodeCount, LITERALS),
      commands: readSome(commandBlocks.typeCount, COMMANDS),
      distances: readSome(distanceCodeCount, RECENT_DISTANCES.length + directDistances + (48 << postfixBits)),
    };
  }

  /** A command inserts some literals and then copies. Its own bits go to the copy, which is what it is there for. */
  private command(codes: Codes, end: number): void {
    const { bits } = this;
    const start = bits.position;
    const command = codes.commands[codes.commandBlocks.next()].read(bits);
    const insertLength = bits.takeIn(INSERT_LENGTHS, CELL_INSERTS[command >> 6] + ((command >> 3) & 7));
    const copyLength = bits.takeIn(COPY_LENGTHS, CELL_COPIES[command >> 6] + (command & 7));
    const commandCost = bits.position - start;

    const hasCopy = this.produced + insertLength < end;
    const surcharge = hasCopy ? 0 : commandCost / insertLength;
    for (let left = insertLength; left > 0; left--) this.literal(codes, surcharge);
    if (!hasCopy) return;

    const distanceStart = bits.position;
    const code = command < FIRST_WITH_DISTANCE ? 0 : this.readDistanceCode(codes, copyLength);
    const distance = this.distanceOf(code, codes);
    const reach = Math.min(this.produced, this.farthest);
    const isWord = distance > reach;
    if (code && !isWord) this.recent.copyWithin(1, 0, 3)[0] = distance;
    const length = isWord ? lengthOfWord(copyLength, distance - reach - 1) : copyLength;
    this.spread(length, commandCost + bits.position - distanceStart);
  }

  private literal({ literalBlocks, modes, literalMap, literals }: Codes, surcharge: number): void {
    const { bits, content, produced } = this;
    const start = bits.position;
    const type = literalBlocks.next();
    const { last, secondLast } = modes[type];
    const context = last[content[produced - 1] ?? 0] | secondLast[content[produced - 2] ?? 0];
    // One wrong step would make all later shares wrong, and this shows it at once.
    if (literals[literalMap[type * LITERAL_CONTEXTS + context]].read(bits) !== content[produced]) throw outOfStep();
    this.spread(1, bits.position - start + surcharge);
  }

  private readDistanceCode({ distanceBlocks, distanceMap, distances }: Codes, copyLength: number): number {
    const context = Math.min(copyLength - 2, DISTANCE_CONTEXTS - 1);
    return distances[distanceMap[distanceBlocks.next() * DISTANCE_CONTEXTS + context]].read(this.bits);
  }

  /** Section 4. */
  private distanceOf(code: number, { postfixBits, directDistances }: Codes): number {
    if (code < RECENT_DISTANCES.length) return this.recent[RECENT_DISTANCES[code]] + RECENT_OFFSETS[code];
    const direct = code - RECENT_DISTANCES.length;
    if (direct < directDistances) return direct + 1;

    const range = (direct - directDistances) >> postfixBits;
    const postfix = (direct - directDistances) & ((1 << postfixBits) - 1);
    const extraBits = 1 + (range >> 1);
    const offset = ((2 + (range & 1)) << extraBits) - 4;
    return ((offset + this.bits.take(extraBits)) << postfixBits) + postfix + directDistances + 1;
  }

  /** Shares one symbol's bits evenly among the bytes that it produces. */
  private spread(length: number, cost: number): void {
    const end = this.produced + length;
    while (this.produced < end) {
      if (this.span >= this.ends.length) throw new Error("The Brotli stream holds more than the spans cover.");
      const stop = Math.min(end, this.ends[this.span]);
      this.costs[this.span] += ((stop - this.produced) * cost) / length;
      this.produced = stop;
      if (stop < end) this.span++;
    }
  }
}

/** A distance beyond the window names a word of the dictionary, and one of the transforms. */
function lengthOfWord(wordLength: number, id: number): number {
  const growth = TRANSFORM_GROWTH.at(id >> WORD_COUNT_BITS[wordLength]);
  if (growth === undefined || !WORD_COUNT_BITS[wordLength]) throw outOfStep();
  return Math.max(0, wordLength + growth);
}

/**
 * The bits of a Brotli stream that each span of its content costs. Spans are given by their ends and cover the content.
 * What is left of the stream is framing and code tables.
 */
export function brotliBitsPerSpan(stream: Uint8Array, content: Uint8Array, spanEnds: ArrayLike<number>): Float64Array {
  const walk = new BrotliWalk(stream, content, spanEnds);
  walk.run();
  return walk.costs;
}
