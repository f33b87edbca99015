// Walks a deflate stream (RFC 1951) without inflating it, and adds up the bits that its symbols cost.
import { INPUT } from "./input";

/** Where the walk stands. lib/formats/deflate-walk.ts reads the same fields in the same order. */
@unmanaged
class Walk {
  /** In bits from the piece's start. A stored block leads beyond the piece. */
  position: i32 = 0;
  /** The bytes that the last call passed, and their bits. */
  passedBytes: i32 = 0;
  passedBits: i32 = 0;
  /** Likewise for the symbol or stored block after them, which did not fit. 0 if the call ended otherwise. */
  crossingBytes: i32 = 0;
  crossingBits: i32 = 0;
}

export const WALK = memory.data(offsetof<Walk>(), 16);

const LONGEST_CODE = 15;
/** Longer codes are rare, and a table for them would not stay in the processor's first cache. */
const TABLE_BITS = 11;
const TABLE_MASK = (1 << TABLE_BITS) - 1;
const LOADED_BITS = 57;
const MOST_SYMBOLS = 288;
const END_OF_BLOCK = 256;

// A Huffman code is a table by the next bits of input, then for longer codes the count of each length and the entries
// in order. An entry is `bytes << 16 | code length << 8 | cost`, where the cost includes the extra bits. In the code
// of code lengths, `bytes` is the symbol.
const COUNTS = 4 << TABLE_BITS;
const ORDERED = COUNTS + 4 * (LONGEST_CODE + 1);
const CODE_BYTES = ORDERED + 4 * MOST_SYMBOLS;
const LITERALS = memory.data(CODE_BYTES, 16);
const DISTANCES = memory.data(CODE_BYTES, 16);
/** The code length of each literal and then each distance, with room for a repeat that overshoots. */
const LENGTHS = memory.data(512, 16);
const CODE_LENGTH_ORDER = memory.data<u8>([16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15]);

enum Alphabet {
  literal,
  distance,
  codeLength,
}

let isInBlock = false;
let isLastBlock = false;

export function beginDeflateWalk(): void {
  isInBlock = isLastBlock = false;
}

/**
 * Walks until a symbol does not fit in `room` bytes, or the position reaches `limit`. What starts before the limit
 * must be whole in the piece. Returns whether the stream has ended.
 */
export function walkDeflate(room: i32, limit: i32): bool {
  const walk = changetype<Walk>(WALK);
  walk.passedBytes = walk.passedBits = walk.crossingBytes = 0;
  while (!walk.crossingBytes) {
    if (!isInBlock && isLastBlock) return true;
    if (walk.position >= limit) break;
    if (isInBlock) walkSymbols(walk, room, limit);
    else startBlock(walk);
  }
  return false;
}

function walkSymbols(walk: Walk, room: i32, limit: i32): void {
  const start = walk.position;
  let position = start;
  let passed = walk.passedBytes;
  let lastCost = 0;
  let bits = bitsAt(position);
  let entry = entryOf(LITERALS, <i32>bits);
  while (position < limit) {
    const ownCost = entry & 0xff;
    const leastBytes = entry >> 16;
    const bytes = leastBytes + (((<i32>bits) & ((1 << ownCost) - 1)) >> ((entry >> 8) & 0xff));
    // Literals and matches alternate at random, so a distance is always looked up, and counts only for a match.
    const isMatch = (1 - leastBytes) >> 31;
    bits >>= ownCost;
    let distance = load<i32>(((<i32>bits) & TABLE_MASK) << 2, DISTANCES);
    if (!distance && isMatch) distance = longEntryOf(DISTANCES, <i32>bits);
    const distanceCost = distance & (isMatch & 0xff);
    const cost = ownCost + distanceCost;
    position += cost;
    if (!bytes || passed + bytes > room) {
      isInBlock = bytes > 0;
      walk.crossingBytes = bytes;
      walk.crossingBits = lastCost = cost;
      break;
    }
    passed += bytes;
    // The next symbol is looked up in the bits that are left, so that it need not wait for more to be loaded.
    entry = load<i32>(((<i32>(bits >> distanceCost)) & TABLE_MASK) << 2, LITERALS);
    bits = bitsAt(position);
    if (!entry || cost > LOADED_BITS - TABLE_BITS) entry = entryOf(LITERALS, <i32>bits);
  }
  walk.position = position;
  walk.passedBytes = passed;
  walk.passedBits += position - start - lastCost;
}

/** At least LOADED_BITS. */
function bitsAt(position: i32): u64 {
  return load<u64>(position >> 3, INPUT) >> (position & 7);
}

function take(walk: Walk, count: i32): i32 {
  const value = (<i32>bitsAt(walk.position)) & ((1 << count) - 1);
  walk.position += count;
  return value;
}

function entryOf(code: usize, bits: i32): i32 {
  const entry = load<i32>(code + ((bits & TABLE_MASK) << 2));
  return entry ? entry : longEntryOf(code, bits);
}

/** Bit by bit, as section 3.2.2 assigns the codes. No code at all reads as the end of a block. */
function longEntryOf(code: usize, bits: i32): i32 {
  let rank = 0;
  let shorter = 0;
  for (let length = 1; length <= LONGEST_CODE; length++) {
    const count = load<i32>(code + 4 * length, COUNTS);
    rank = (rank << 1) | ((bits >> (length - 1)) & 1);
    if (rank < count) return load<i32>(code + 4 * (shorter + rank), ORDERED);
    rank -= count;
    shorter += count;
  }
  return LONGEST_CODE;
}

function startBlock(walk: Walk): void {
  isLastBlock = take(walk, 1) == 1;
  const kind = take(walk, 2);
  isInBlock = kind != 0;
  if (kind == 0) passStoredBlock(walk);
  else if (kind == 1) useFixedCodes();
  else readCodes(walk);
}

function passStoredBlock(walk: Walk): void {
  walk.position = (walk.position + 7) & ~7;
  walk.crossingBytes = take(walk, 16);
  walk.crossingBits = walk.crossingBytes * 8;
  walk.position += 16 + walk.crossingBits;
}

/** Section 3.2.6. */
function useFixedCodes(): void {
  memory.fill(LENGTHS, 8, MOST_SYMBOLS);
  memory.fill(LENGTHS + 144, 9, 112);
  memory.fill(LENGTHS + 256, 7, 24);
  memory.fill(LENGTHS + MOST_SYMBOLS, 5, 30);
  buildCode(LITERALS, Alphabet.literal, LENGTHS, MOST_SYMBOLS);
  buildCode(DISTANCES, Alphabet.distance, LENGTHS + MOST_SYMBOLS, 30);
}

/** Section 3.2.7. */
function readCodes(walk: Walk): void {
  const literalCount = take(walk, 5) + 257;
  const distanceCount = take(walk, 5) + 1;
  const ownCount = take(walk, 4) + 4;
  memory.fill(LENGTHS, 0, 19);
  for (let index = 0; index < ownCount; index++) store<u8>(load<u8>(index, CODE_LENGTH_ORDER), take(walk, 3), LENGTHS);
  buildCode(LITERALS, Alphabet.codeLength, LENGTHS, 19);

  for (let index = 0; index < literalCount + distanceCount;) {
    const entry = entryOf(LITERALS, <i32>bitsAt(walk.position));
    walk.position += entry & 0xff;
    const symbol = entry >> 16;
    if (symbol < 16) {
      store<u8>(index++, symbol, LENGTHS);
      continue;
    }
    const repeats = symbol == 18 ? 11 + take(walk, 7) : 3 + take(walk, symbol - 14);
    memory.fill(LENGTHS + index, symbol == 16 ? load<u8>(LENGTHS + index - 1) : 0, repeats);
    index += repeats;
  }
  buildCode(LITERALS, Alphabet.literal, LENGTHS, literalCount);
  buildCode(DISTANCES, Alphabet.distance, LENGTHS + literalCount, distanceCount);
}

function buildCode(code: usize, alphabet: Alphabet, lengths: usize, symbolCount: i32): void {
  memory.fill(code, 0, ORDERED);
  let value = 0;
  let ordered = 0;
  for (let length = 1; length <= LONGEST_CODE; length++) {
    const first = ordered;
    for (let symbol = 0; symbol < symbolCount; symbol++) {
      if (<i32>load<u8>(lengths + symbol) != length) continue;
      const entry = meaningOf(alphabet, symbol) + (length << 8) + length;
      store<i32>(code + 4 * ordered++, entry, ORDERED);
      if (length <= TABLE_BITS)
        for (let index = reversed(value, length); index <= TABLE_MASK; index += 1 << length)
          store<i32>(code + 4 * index, entry);
      value++;
    }
    store<i32>(code + 4 * length, ordered - first, COUNTS);
    value <<= 1;
  }
}

/** A code's first bit is its highest, and the stream's is its lowest. */
function reversed(value: i32, length: i32): i32 {
  let result = 0;
  for (let bit = 0; bit < length; bit++) result = (result << 1) | ((value >> bit) & 1);
  return result;
}

/** An entry for a code of no length, by the tables of section 3.2.5. */
function meaningOf(alphabet: Alphabet, symbol: i32): i32 {
  if (alphabet == Alphabet.codeLength) return symbol << 16;
  if (alphabet == Alphabet.distance) return max(0, (symbol >> 1) - 1);
  if (symbol <= END_OF_BLOCK) return i32(symbol < END_OF_BLOCK) << 16;
  const rank = symbol - END_OF_BLOCK - 1;
  if (rank < 8) return (3 + rank) << 16;
  if (rank >= 28) return 258 << 16;
  const extraBits = (rank >> 2) - 1;
  return ((3 + ((4 + (rank & 3)) << extraBits)) << 16) | extraBits;
}
