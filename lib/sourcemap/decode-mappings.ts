import { BOUNDARY, type Mappings, NONE } from "./mappings";
import type { ProblemLog } from "./problems";
import type { MapPart } from "./types";
import { CONTINUES, DIGIT_VALUES, toSigned, VLQ_LIMIT } from "./vlq";
import type { Stretch } from "./skim-mappings";

const COMMA = 0x2c;
const SEMICOLON = 0x3b;
const LARGEST = 0x7fffffff;
// Real maps spend five to seven characters on a segment.
const SHORT_SEGMENT_LENGTH = 4;

/**
 * Appends the segments of one `mappings` string, given as bytes. A segment with a value out of range is kept as
 * unmapped. A fault of syntax ends the decoding, since every later delta would be wrong.
 */
export function decodeMappings(
  text: Uint8Array,
  part: MapPart,

  out: Mappings,
  log: ProblemLog,
  stretch: Stretch,
): void {
  const { firstSource, sourceCount, firstName } = part;
  const nameCount = part.names.length;
  const { end } = stretch;
  const fields = new Int32Array(8);
  let line = part.offset.line + stretch.line;
  let columnOffset = part.offset.column;
  let column = 0;
  let { source, originalLine, originalColumn, name, start: at } = stretch;
  let fault: string | null = null;
  out.reserve(Math.ceil((end - at) / SHORT_SEGMENT_LENGTH));

  while (at < end) {
    if (text[at] === SEMICOLON) {
      line++;
      column = columnOffset = 0;
      at++;
      continue;
    }

    let fieldCount = 0;
    let value = 0;
    let shift = 0;
    for (; at < end; at++) {
      const digit = DIGIT_VALUES[text[at]];
      if (digit < 0) break;
      if (shift < 25) value |= (digit & 31) << shift;
      else if (digit & 31) {
        value += (digit & 31) * 2 ** shift;
        if (value >= VLQ_LIMIT) log.fatal("mappings", `has a number beyond 32 bits at character ${at}`);
      }
      if (digit & CONTINUES) shift += 5;
      else {
        fields[fieldCount++ & 7] = toSigned(value);
        value = shift = 0;
      }
    }

    const next = at < end ? text[at] : SEMICOLON;
    if (next !== COMMA && next !== SEMICOLON)
      fault = `has ${JSON.stringify(String.fromCharCode(next))}, which is no base64 digit,`;
    else if (shift) fault = "has a number that is cut off";
    else if (fieldCount > 5 || fieldCount === 2 || fieldCount === 3) fault = `has a segment of ${fieldCount} fields`;
    if (fault) break;

    if (next === COMMA) at++;
    if (!fieldCount || (next === COMMA && (at === end || text[at] === SEMICOLON))) {
      log.add("mappings", `has an empty segment at character ${at}`);
      if (!fieldCount) continue;
    }

    column += fields[0];
    if (fieldCount > 1) {
      source += fields[1];
      originalLine += fields[2];
      originalColumn += fields[3];
      if (fieldCount === 5) name += fields[4];
    }

    const generatedColumn = column + columnOffset;
    if (column < 0 || generatedColumn > LARGEST || line > LARGEST) {
      log.add("mappings", `has the generated column ${column} at character ${at}`, true);
    } else if (fieldCount === 1) {
      out.push(line, generatedColumn, NONE, 0, 0, NONE);
    } else if (source < 0 || source >= sourceCount) {
      log.add("mappings", `names source ${source} of ${sourceCount} at character ${at}`, true);
      out.push(line, generatedColumn, NONE, 0, 0, NONE);
    } else if (originalLine < 0 || originalColumn < 0 || originalLine > LARGEST || originalColumn > LARGEST) {
      // The source is still known, which is all that sizes need.
      log.add("mappings", `has the original position ${originalLine}:${originalColumn} at character ${at}`);
      out.push(line, generatedColumn, firstSource + source, clamp(originalLine), clamp(originalColumn), NONE);
    } else {
      const isNamed = fieldCount === 5 && name >= 0 && name < nameCount;
      if (fieldCount === 5 && !isNamed) log.add("mappings", `names name ${name} of ${nameCount} at character ${at}`);
      out.push(
        line,
        generatedColumn,
        firstSource + source,
        originalLine,
        originalColumn,
        isNamed ? firstName + name : NONE,
      );
    }
  }

  if (fault) {
    log.add("mappings", `${fault} at character ${at}`, true);
    out.push(clamp(line), clamp(column + columnOffset + 1), BOUNDARY);
  }
}

const clamp = (value: number): number => Math.min(Math.max(value, 0), LARGEST);
