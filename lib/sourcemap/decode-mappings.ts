import type { ByteRange } from "./byte-range";
import { BOUNDARY, type Mappings, NONE } from "./mappings";
import { COMMA, piecesOf, SEMICOLON } from "./mappings-text";
import type { ProblemLog } from "./problems";
import type { Stretch } from "./skim-mappings";
import type { MapPart } from "./types";
import { CONTINUES, DIGIT_VALUES, toSigned, VLQ_LIMIT } from "./vlq";

const LARGEST = 0x7fffffff;
// Below this, adding a delta of five digits cannot overflow.
const PLAIN_LIMIT = 2 ** 29;
// Real maps spend five to seven characters on a segment.
const SHORT_SEGMENT_LENGTH = 4;

const ORIGINAL_LINE = 2;
const ORIGINAL_COLUMN = 3;
// The digits from here on lie wholly above a sign and 32 bits.
const OVERFLOW_SHIFT = 35;

const clamp = (value: number): number => Math.min(Math.max(value, 0), LARGEST);
const isPlain = (value: number): boolean => value >= 0 && value < PLAIN_LIMIT;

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
  stretch: Stretch,
): void {
  const decoder = new SegmentDecoder(part, nameCount, out, log, stretch);
  out.reserve(Math.ceil((stretch.end - stretch.start) / SHORT_SEGMENT_LENGTH));
  for (const [piece, offset] of piecesOf(text.slice(0, stretch.end), stretch.start)) {
    for (let at = 0; (at = decoder.decodePlain(piece, at)) < piece.length;)
      if ((at = decoder.decodeAny(piece, at, offset)) < 0) return;
  }
  if (decoder.isAfterComma) log.add("mappings", `has an empty segment at character ${stretch.end}`);
}

class SegmentDecoder {
  isAfterComma = false;
  private hasOverflowed = false;
  private readonly fields = new Int32Array(8);
  private line: number;
  private column = 0;
  private columnOffset: number;
  private source: number;
  private originalLine: number;
  private originalColumn: number;
  private name: number;

  constructor(
    private readonly part: MapPart,
    private readonly nameCount: number,
    private readonly out: Mappings,
    private readonly log: ProblemLog,
    from: Stretch,
  ) {
    this.line = part.offset.line + from.line;
    this.columnOffset = part.offset.column;
    this.source = from.source;
    this.originalLine = from.originalLine;
    this.originalColumn = from.originalColumn;
    this.name = from.name;
  }

  /** The hot loop: sound segments of small numbers, in 32-bit locals. Returns where the first other one starts. */
  decodePlain(text: Uint8Array, from: number): number {
    const state = [this.line, this.column, this.columnOffset, this.source, this.originalLine, this.originalColumn];
    if (!state.every(isPlain) || !isPlain(this.name)) return from;
    const { out, fields } = this;
    const { firstSource, sourceCount, firstName } = this.part;
    const { line: lines, column: columns, source: sources, hasOriginals } = out;
    const { originalLine: originalLines, originalColumn: originalColumns, name: names } = out;
    const digits = DIGIT_VALUES;
    const nameCount = Math.min(this.nameCount, PLAIN_LIMIT) | 0;
    let line = this.line | 0;
    let column = this.column | 0;
    let columnOffset = this.columnOffset | 0;
    let source = this.source | 0;
    let originalLine = this.originalLine | 0;
    let originalColumn = this.originalColumn | 0;
    let name = this.name | 0;
    let { count } = out;
    let start = from;
    let fieldCount = 0;
    let value = 0;
    let shift = 0;

    for (let at = from; at < text.length; at++) {
      const digit = digits[text[at]];
      if (digit >= 0) {
        // Without branches, as no processor can guess where a number ends.
        const continues = -(digit >> 5);
        value |= (digit & 31) << shift;
        fields[fieldCount & 7] = value;
        fieldCount += 1 + continues;
        value &= continues;
        shift = (shift + 5) & continues;
        if (shift > 20) break;
        continue;
      }
      const separator = text[at];
      if (shift || (separator !== COMMA && separator !== SEMICOLON) || count === lines.length) break;
      if ((fieldCount | 1) === 5) {
        const noneUnlessNamed = fieldCount - 5;
        const nextColumn = column + deltaOf(fields[0]);
        const nextSource = source + deltaOf(fields[1]);
        const nextLine = originalLine + deltaOf(fields[2]);
        const nextOriginalColumn = originalColumn + deltaOf(fields[3]);
        const nextName = name + (deltaOf(fields[4]) & ~noneUnlessNamed);
        if ((nextColumn | nextSource | nextLine | nextOriginalColumn | nextName) >>> 29) break;
        if (nextSource >= sourceCount || (nextName | noneUnlessNamed) >= nameCount) break;
        column = nextColumn;
        source = nextSource;
        originalLine = nextLine;
        originalColumn = nextOriginalColumn;
        name = nextName;
        lines[count] = line;
        columns[count] = column + columnOffset;
        sources[count] = firstSource + source;
        if (hasOriginals) {
          originalLines[count] = originalLine;
          originalColumns[count] = originalColumn;
          names[count] = (firstName + name) | noneUnlessNamed;
        }
        count++;
      } else if (fieldCount === 1 && !((column + deltaOf(fields[0])) >>> 29)) {
        column += deltaOf(fields[0]);
        out.count = count++;
        out.push(line, column + columnOffset, NONE);
      } else if (fieldCount || separator === COMMA || (at > from ? text[at - 1] === COMMA : this.isAfterComma)) break;
      if (separator === SEMICOLON) {
        line++;
        column = columnOffset = 0;
      }
      start = at + 1;
      fieldCount = 0;
    }

    out.count = count;
    if (start > from) this.isAfterComma = text[start - 1] === COMMA;
    Object.assign(this, { line, column, columnOffset, source, originalLine, originalColumn, name });
    return start;
  }

  /** One segment, whatever is wrong with it. Returns where the next starts, or -1 after a fault of syntax. */
  decodeAny(text: Uint8Array, from: number, offset: number): number {
    const { fields, log } = this;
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
      this.out.push(clamp(this.line), clamp(this.column + this.columnOffset + 1), BOUNDARY);
      return -1;
    }
    if (fieldCount) this.add(fieldCount, where);
    else if (separator === COMMA || this.isAfterComma) log.add("mappings", `has an empty segment ${where}`);
    this.isAfterComma = separator === COMMA;
    if (separator === SEMICOLON) {
      this.line++;
      this.column = this.columnOffset = 0;
    }
    return at + 1;
  }

  private add(fieldCount: number, where: string): void {
    const { fields, log, out, nameCount } = this;
    const { firstSource, sourceCount, firstName } = this.part;
    this.column += fields[0];
    if (fieldCount > 1) {
      this.source += fields[1];
      this.originalLine += fields[2];
      this.originalColumn += fields[3];
      if (fieldCount === 5) this.name += fields[4];
      if (this.hasOverflowed) {
        this.originalLine |= 0;
        this.originalColumn |= 0;
      }
    }
    const { line, source, originalLine, originalColumn, name } = this;
    const column = this.column + this.columnOffset;
    if (this.column < 0 || column > LARGEST || line > LARGEST) {
      log.add("mappings", `has the generated column ${this.column} ${where}`, true);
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

/** As `toSigned`, but "negative zero" comes out as -2^30, which the hot loop leaves to the other. */
function deltaOf(value: number): number {
  const sign = value & 1;
  return (((value >> 1) ^ -sign) + sign) | ((((value ^ 1) - 1) >> 31) << 30);
}

function faultOf(separator: number, isInNumber: boolean, fieldCount: number): string | null {
  if (separator !== COMMA && separator !== SEMICOLON) return "has something that is no base64 digit";
  if (isInNumber) return "has a number that is cut off";
  return fieldCount > 5 || fieldCount === 2 || fieldCount === 3 ? `has a segment of ${fieldCount} fields` : null;
}
