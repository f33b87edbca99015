import type { Mappings } from "./mappings";
import type { ProblemLog } from "./problems";
import type { MapPart } from "./types";
import { decodeUnsigned, encodeUnsigned } from "./vlq";

const FIELD = "rangeMappings";

/**
 * Flags the range mappings of the part just decoded, before it is sorted. Each line's first number is the position
 * of a mapping on that line, and the rest are steps. The conformance suite counts from 1 and a later draft from 0;
 * a line that starts with 0 can only be the draft's.
 */
export function markRangeMappings(
  encoded: string,
  part: MapPart,
  lineCount: number,
  out: Mappings,
  log: ProblemLog,
): void {
  const lines = encoded.split(";").map(decodeUnsigned);
  const countsFromZero = lines.some((steps) => steps?.[0] === 0);
  if (countsFromZero) log.add(FIELD, "counts mappings from 0, not from 1");
  if (lines.length > lineCount) log.add(FIELD, "has more lines than mappings has");

  let lineStart = part.firstMapping;
  lines.forEach((steps, lineInPart) => {
    if (!steps) return log.add(FIELD, `is not base64 VLQ on line ${lineInPart + 1}`);
    const line = part.offset.line + lineInPart;
    while (lineStart < out.count && out.line[lineStart] < line) lineStart++;
    let index = lineStart - (countsFromZero ? 0 : 1);
    for (const step of steps) {
      index += step;
      if (index < out.count && out.line[index] === line) out.markRange(index);
      else log.add(FIELD, `flags a mapping that line ${lineInPart + 1} does not have`);
    }
  });
}

/** One line of the field, from the 0-based positions of its range mappings. */
export function encodeRangeLine(positions: number[]): string {
  return positions.map((position, index) => encodeUnsigned(position - (positions[index - 1] ?? -1))).join("");
}
