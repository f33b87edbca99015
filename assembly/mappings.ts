// Decodes the sound segments of a `mappings` string, and stops at any other, which lib/sourcemap then explains.
//
// No processor can guess where a number ends, so nothing here branches on that. A segment's shape, meaning which of
// its digits continue, picks a shuffle that spreads its numbers over a vector, and they are all decoded at once.
import { held } from "./held";
import { INPUT, MARGIN, PIECE_BYTES } from "./input";

/** Where decoding stands. lib/sourcemap/plain-segments.ts has the same fields in the same order. */
@unmanaged
class Cursor {
  column: i32 = 0;
  source: i32 = 0;
  originalLine: i32 = 0;
  originalColumn: i32 = 0;
  name: i32 = 0;
  line: i32 = 0;
  columnOffset: i32 = 0;
  isAfterComma: i32 = 0;
  sourceCount: i32 = 0;
  nameCount: i32 = 0;
  firstSource: i32 = 0;
  firstName: i32 = 0;
  /** Decoding stops at the start of this line. */
  endLine: i32 = 0;
  /** The segments that the last call wrote. */
  count: i32 = 0;
  /** Set once a segment lies before the one that precedes it. */
  isUnordered: i32 = 0;
}

/** How the digits of a segment divide into numbers. */
@unmanaged
class Shape {
  /** For each of the first four numbers, the places of its four digits. A place beyond 15 gives a zero. */
  places: v128 = i8x16.splat(0);
  /** Covers the digits of the fifth number, if there is one. */
  nameMask: i32 = 0;
  nameStart: i32 = 0;
  /** 1, 4 or 5; or 0 while the shape is not yet known. */
  fieldCount: i32 = 0;
}

export const CURSOR = memory.data(offsetof<Cursor>(), 16);

/** Columns a power of two apart would all fall on the same lines of the cache. */
const COLUMN_STAGGER = 80;
/** Six columns of what was decoded. The shortest segment is a digit and a comma. */
const COLUMN_BYTES = (PIECE_BYTES / 2 + COLUMN_STAGGER) * 4;
export const SEGMENTS = memory.data(6 * COLUMN_BYTES, 16);

/** The piece, with each digit as its five bits and CONTINUES, and all else as one of the three separators. */
const DIGITS = memory.data(PIECE_BYTES + MARGIN, 16);
const CONTINUES: u8 = 0x80;
const COMMA: u8 = 0x40;
const SEMICOLON: u8 = 0x41;
const FOREIGN: u8 = 0x42;

const LONGEST_SHAPE = 13;
const MOST_SHUFFLED_DIGITS = 4;
const SHAPE_BYTES = 32;
const SHAPES = memory.data((2 << LONGEST_SHAPE) * SHAPE_BYTES, 16);
const UNSHUFFLED = -1;

/** Where a segment that has no shuffle leaves its numbers. */
const NUMBERS = memory.data(5 * 4, 16);

/** Below this, adding a number of six digits cannot overflow. */
const PLAIN_LIMIT = 1 << 29;
const NONE = -1;

/** Turns the piece's characters into digits. It comes before any `decodeSegments` of that piece. */
export function readDigits(length: i32): void {
  if (!ASC_FEATURE_SIMD) return;
  // By a character's high four bits: the run of base64 digits that those 16 characters hold, such as "A" to "O".
  const firstOfRow = held(i8x16(0, 0, 0, 0x30, 0x41, 0x50, 0x61, 0x70, 0, 0, 0, 0, 0, 0, 0, 0));
  const countInRow = held(i8x16(0, 0, 0, 10, 15, 11, 15, 11, 0, 0, 0, 0, 0, 0, 0, 0));
  const valueOfFirst = held(i8x16(0, 0, 0, 52, 0, 15, 26, 41, 0, 0, 0, 0, 0, 0, 0, 0));
  // "+", ",", "/" and ";" are in no such run. This is by their distance from "+", but for ";", which is too far.
  const signs = held(i8x16(62 ^ FOREIGN, COMMA ^ FOREIGN, 0, 0, 63 ^ FOREIGN, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0));
  const plus = held(i8x16.splat(0x2b));
  const semicolon = held(i8x16.splat(0x3b));
  const foreign = held(i8x16.splat(FOREIGN));
  const foreignToSemicolon = held(i8x16.splat(FOREIGN ^ SEMICOLON));
  const lowFourBits = held(i8x16.splat(15));
  const sixthBit = held(i8x16.splat(32));
  for (let at = 0; at < length; at += 16) {
    const text = v128.load(at, INPUT);
    const row = v128.and(i16x8.shr_u(text, 4), lowFourBits);
    const place = i8x16.sub(text, i8x16.swizzle(firstOfRow, row));
    const isOutsideRun = i8x16.ge_u(place, i8x16.swizzle(countInRow, row));
    let sign = v128.xor(i8x16.swizzle(signs, i8x16.sub(text, plus)), foreign);
    sign = v128.xor(sign, v128.and(i8x16.eq(text, semicolon), foreignToSemicolon));
    const value = v128.bitselect(sign, i8x16.add(place, i8x16.swizzle(valueOfFirst, row)), isOutsideRun);
    // The sixth bit moves to the top, where one instruction gathers it from every byte.
    const continues = v128.and(value, sixthBit);
    v128.store(at, v128.or(v128.xor(value, continues), i16x8.shl(continues, 2)), DIGITS);
  }
  memory.fill(DIGITS + length, FOREIGN, MARGIN);
}

/**
 * Returns where the first segment that it leaves starts. One that no separator ends is always left. It writes the
 * first `columns` of SEGMENTS: 0, 3 or 6. Without SIMD it leaves them all.
 */
export function decodeSegments(from: i32, columns: i32): i32 {
  if (!ASC_FEATURE_SIMD) return from;
  if (columns == 0) return inline.always(decode(from, 0));
  return columns == 3 ? inline.always(decode(from, 3)) : inline.always(decode(from, 6));
}

function decode(from: i32, columns: i32): i32 {
  const cursor = changetype<Cursor>(CURSOR);
  const highest = i32x4(PLAIN_LIMIT, cursor.sourceCount - 1, PLAIN_LIMIT, PLAIN_LIMIT);
  const firstDigits = held(i16x8.splat(0x1f));
  const secondDigits = held(i16x8.splat(0x3e0));
  const pairWeights = held(i16x8(1, 1024, 1, 1024, 1, 1024, 1, 1024));
  let position = v128.load(CURSOR);
  let offsets = i32x4(cursor.columnOffset, cursor.firstSource, 0, 0);
  let allSteps = i32x4.splat(0);
  let name = cursor.name;
  let out = 0;
  let start = from;
  let block = from;
  let separators = separatorsIn(block);

  for (;;) {
    while (!separators) separators = separatorsIn((block += 64));
    const end = block + <i32>ctz(separators);
    separators &= separators - 1;
    const separator = load<u8>(end, DIGITS);
    if (separator == FOREIGN) break;

    if (end > start) {
      const digits = v128.load(start, DIGITS);
      const shape = shapeOf(digits, end - start);
      let fieldCount = shape.fieldCount;
      let numbers: v128;
      let nameNumber: i32;
      if (fieldCount > 0) {
        const spread = i8x16.swizzle(digits, shape.places);
        const pairs = v128.or(v128.and(spread, firstDigits), v128.and(i16x8.shr_u(spread, 3), secondDigits));
        numbers = i32x4.dot_i16x8_s(pairs, pairWeights);
        nameNumber = gatherNumber(load<i32>(start + shape.nameStart, DIGITS) & shape.nameMask);
      } else {
        if (!fieldCount && end - start <= LONGEST_SHAPE) learnShape(shape, start, end);
        fieldCount = readNumbers(start, end);
        if (!fieldCount) break;
        numbers = v128.load(NUMBERS);
        nameNumber = load<i32>(NUMBERS + 16);
      }

      const signs = i32x4.shr_s(i32x4.shl(numbers, 31), 31);
      const steps = i32x4.sub(v128.xor(i32x4.shr_u(numbers, 1), signs), signs);
      const next = i32x4.add(position, steps);
      // These have their top bit set for a value below 0, one above the highest, and a negative zero.
      const faults = v128.or(v128.or(next, i32x4.sub(highest, next)), v128.andnot(signs, steps));
      const nameSign = -(nameNumber & 1);
      const nameStep = ((nameNumber >> 1) ^ nameSign) - nameSign;
      const nextName = name + nameStep;
      const noneUnlessNamed = (fieldCount - 5) >> 31;
      const nameFaults = nextName | ((cursor.nameCount - 1 - nextName) & ~noneUnlessNamed) | (nameSign & ~nameStep);
      if (i32x4.bitmask(faults) | (nameFaults >>> 31)) break;

      position = next;
      name = nextName;
      if (columns > 0) {
        allSteps = v128.or(allSteps, steps);
        let stored = i32x4.add(position, offsets);
        if (fieldCount == 1) stored = i32x4(i32x4.extract_lane(stored, 0), NONE, 0, 0);
        store<i32>(out, cursor.line, SEGMENTS);
        v128.store32_lane(out, stored, 0, SEGMENTS + COLUMN_BYTES);
        v128.store32_lane(out, stored, 1, SEGMENTS + 2 * COLUMN_BYTES);
        if (columns > 3) {
          v128.store32_lane(out, stored, 2, SEGMENTS + 3 * COLUMN_BYTES);
          v128.store32_lane(out, stored, 3, SEGMENTS + 4 * COLUMN_BYTES);
          store<i32>(out, (cursor.firstName + name) | noneUnlessNamed, SEGMENTS + 5 * COLUMN_BYTES);
        }
        out += 4;
      }
    } else if (separator == COMMA || isAfterComma(from, start)) break;

    start = end + 1;
    if (separator == SEMICOLON) {
      position = i32x4.replace_lane(position, 0, 0);
      offsets = i32x4.replace_lane(offsets, 0, 0);
      if (++cursor.line == cursor.endLine) break;
    }
  }

  v128.store(CURSOR, position);
  cursor.name = name;
  cursor.columnOffset = i32x4.extract_lane(offsets, 0);
  cursor.isAfterComma = i32(isAfterComma(from, start));
  cursor.count = out / 4;
  cursor.isUnordered |= i32x4.extract_lane(allSteps, 0) >>> 31;
  return start;
}

function isAfterComma(from: i32, at: i32): bool {
  return at > from ? load<u8>(at - 1, DIGITS) == COMMA : changetype<Cursor>(CURSOR).isAfterComma != 0;
}

/** A bit for each of 64 characters. Doubling a byte brings the bit that separators have to the top. */
function separatorsIn(block: i32): u64 {
  const first = i8x16.bitmask(i16x8.shl(v128.load(block, DIGITS), 1));
  const second = i8x16.bitmask(i16x8.shl(v128.load(block, DIGITS + 16), 1));
  const third = i8x16.bitmask(i16x8.shl(v128.load(block, DIGITS + 32), 1));
  const fourth = i8x16.bitmask(i16x8.shl(v128.load(block, DIGITS + 48), 1));
  return (<u64>(<u32>(first | (second << 16)))) | ((<u64>(<u32>(third | (fourth << 16)))) << 32);
}

/** A segment that is too long gets the first shape, which is never learnt. */
function shapeOf(digits: v128, length: i32): Shape {
  const lengthBit = 1 << length;
  const key = (i8x16.bitmask(digits) & (lengthBit - 1)) | lengthBit;
  return changetype<Shape>(SHAPES + select<i32>(key, 0, length <= LONGEST_SHAPE) * SHAPE_BYTES);
}

function gatherNumber(digits: i32): i32 {
  const pairs = (digits & 0x001f001f) | ((digits >>> 3) & 0x03e003e0);
  return (pairs & 0x3ff) | ((pairs >>> 16) << 10);
}

function learnShape(shape: Shape, start: i32, end: i32): void {
  shape.fieldCount = UNSHUFFLED;
  const fieldCount = readNumbers(start, end);
  if (!fieldCount) return;
  shape.places = i8x16.splat(-1);
  let field = 0;
  let digit = 0;
  for (let place = 0; start + place < end; place++) {
    if (digit == MOST_SHUFFLED_DIGITS) return;
    if (field < 4) store<u8>(changetype<usize>(shape) + field * 4 + digit, place);
    else {
      shape.nameStart = place - digit;
      shape.nameMask |= 0xff << (digit * 8);
    }
    digit++;
    if (load<u8>(start + place, DIGITS) & CONTINUES) continue;
    field++;
    digit = 0;
  }
  shape.fieldCount = fieldCount;
}

/** The plain way, into NUMBERS. Returns how many there are, or 0 unless they make a sound segment of plain numbers. */
function readNumbers(start: i32, end: i32): i32 {
  v128.store(NUMBERS, i32x4.splat(0));
  store<i32>(NUMBERS + 16, 0);
  let field = 0;
  let number = 0;
  let shift = 0;
  for (let at = start; at < end; at++) {
    if (field == 5 || shift > 25) return 0;
    const digit = <i32>load<u8>(at, DIGITS);
    number |= (digit & 31) << shift;
    shift += 5;
    if (digit & CONTINUES) continue;
    store<i32>(field++ * 4, number, NUMBERS);
    number = shift = 0;
  }
  return !shift && (field == 1 || field >= 4) ? field : 0;
}
