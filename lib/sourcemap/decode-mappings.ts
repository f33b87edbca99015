import type { ByteRange } from "./byte-range";
import { BOUNDARY, type Mappings, NONE } from "./mappings";
import { COMMA, piecesOf, SEMICOLON } from "./mappings-text";
import { type Cursor, PlainSegments } from "./plain-segments";
import type { ProblemLog } from "./problems";
import type { Stretch } from "./skim-mappings";
import type { MapPart } from "./types";
import { CONTINUES, DIGIT_VALUES, toSigned, VLQ_LIMIT } from "./vlq";

const LARGEST = 0x7fffffff;
// Real maps spend five to seven characters on a segment.
const SHORT_SEGMENT_LENGTH = 4;

const ORIGINAL_LINE = 2;
const ORIGINAL_COLUMN = 3;
// The digits from here on lie wholly above a sign and 32 bits.
const OVERFLOW_SHIFT = 35;

const clamp = (value: number): number => Math.min(Math.max(value, 0), LARGEST);

/**
 * Appends the segments of one `mappings` string. A segment with a value out of range is kept as unmapped. A fault of
 * syntax ends the decoding, since every later delta would be wrong. `nameCount` is Infinity if the names are unread.
 */
export function decodeMappings(
  text: ByteRange,
  part: MapPart,
  nameCount: number,
  out: Mappings,
  log: ProblemLog,
  { start, end, cursor }: Stretch,
): void {
  cursor.line += part.offset.line;
  cursor.columnOffset = part.offset.column;
  const plain = new PlainSegments(cursor, { ...part, nameCount }, out);
  const careful = new CarefulDecoder(cursor, part, nameCount, out, log);
  out.reserve(Math.ceil((end - start) / SHORT_SEGMENT_LENGTH));
  for (const [piece, offset] of piecesOf(text.slice(0, end), start)) {
    for (let at = plain.decode(piece, 0); at < piece.length;) {
      at = careful.decode(piece, at, offset);
      if (at < 0) return;
      if (at < piece.length) at = plain.decode(piece, at);
    }
  }
  if (cursor.isAfterComma) log.add("mappings", `has an empty segment at character ${end}`);
}

/** For the segments that are not plain. It says what is wrong with them. */
class CarefulDecoder {
  private hasOverflowed = false;
  private readonly fields = new Int32Array(8);

  constructor(
    private readonly cursor: Cursor,
    private readonly part: MapPart,
    private readonly nameCount: number,
    private readonly out: Mappings,
    private readonly log: ProblemLog,
  ) {}

  /** One segment, whatever is wrong with it. Returns where the next starts, or -1 after a fault of syntax. */
  decode(text: Uint8Array, from: number, offset: number): number {
    const { cursor, fields, log } = this;
    let at = from;
    let fieldCount = 0;
    let value = 0;
    let shift = 0;
    for (let digit; at < text.length && (digit = DIGIT_VALUES[text[at]]) >= 0; at++) {
      if (digit & 31 && shift < OVERFLOW_SHIFT) value += (digit & 31) * 2 ** shift;
      if (value >= VLQ_LIMIT || (digit & 31 && shift >= OVERFLOW_SHIFT)) {
        const fault = `has a number beyond 32 bits at character ${offset + at}`;
        // Turbopack lets original columns wrap around. Counted modulo 2^32, those after them are right again.
        if (fieldCount !== ORIGINAL_LINE && fieldCount !== ORIGINAL_COLUMN) log.fatal("mappings", fault);
        if (!this.hasOverflowed) log.addOverflow("mappings", fault);
        this.hasOverflowed = true;
      }
      if (digit & CONTINUES) shift += 5;
      else {
        fields[fieldCount++ & 7] = value < VLQ_LIMIT ? toSigned(value) : Math.floor(value / 2) * (value % 2 ? -1 : 1);
        value = shift = 0;
      }
    }

    const separator = at < text.length ? text[at] : SEMICOLON;
    const where = `at character ${offset + at}`;
    const fault = faultOf(separator, shift > 0, fieldCount);
    if (fault) {
      log.add("mappings", `${fault} ${where}`, true);
      this.out.push(clamp(cursor.line), clamp(cursor.column + cursor.columnOffset + 1), BOUNDARY);
      cursor.isUnordered = true;
      return -1;
    }
    if (fieldCount) this.add(fieldCount, where);
    else if (separator === COMMA || cursor.isAfterComma) log.add("mappings", `has an empty segment ${where}`);
    cursor.isAfterComma = separator === COMMA;
    if (separator === SEMICOLON) {
      cursor.line++;
      cursor.column = cursor.columnOffset = 0;
    }
    return at + 1;
  }

  private add(fieldCount: number, where: string): void {
    const { cursor, fields, log, out, nameCount } = this;
    const { firstSource, sourceCount, firstName } = this.part;
    cursor.column += fields[0];
    cursor.isUnordered ||= fields[0] < 0;
    if (fieldCount > 1) {
      cursor.source += fields[1];
      cursor.originalLine += fields[2];
      cursor.originalColumn += fields[3];
      if (fieldCount === 5) cursor.name += fields[4];
      if (this.hasOverflowed) {
        cursor.originalLine |= 0;
        cursor.originalColumn |= 0;
      }
    }
    const { line, source, originalLine, originalColumn, name } = cursor;
    const column = cursor.column + cursor.columnOffset;
    if (cursor.column < 0 || column > LARGEST || line > LARGEST) {
      log.add("mappings", `has the generated column ${cursor.column} ${where}`, true);
    } else if (fieldCount === 1) {
      out.push(line, column, NONE);
    } else if (source < 0 || source >= sourceCount) {
      log.add("mappings", `names source ${source} of ${sourceCount} ${where}`, true);
      out.push(line, column, NONE);
    } else if (originalLine !== clamp(originalLine) || originalColumn !== clamp(originalColumn)) {
      // The source is still known, which is all that sizes need.
      log.add("mappings", `has the original position ${originalLine}:${originalColumn} ${where}`);
      out.push(line, column, firstSource + source, clamp(originalLine), clamp(originalColumn));
    } else {
      const isNamed = fieldCount === 5 && name === clamp(name) && name < nameCount;
      if (fieldCount === 5 && !isNamed) log.add("mappings", `names name ${name} of ${nameCount} ${where}`);
      out.push(line, column, firstSource + source, originalLine, originalColumn, isNamed ? firstName + name : NONE);
    }
  }
}

function faultOf(separator: number, isInNumber: boolean, fieldCount: number): string | null {
  if (separator !== COMMA && separator !== SEMICOLON) return "has something that is no base64 digit";
  if (isInNumber) return "has a number that is cut off";
  return fieldCount > 5 || fieldCount === 2 || fieldCount === 3 ? `has a segment of ${fieldCount} fields` : null;
}
