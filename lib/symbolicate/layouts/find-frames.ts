// Every frame ends in a position, or in a word for native code. So this finds those, and reads backwards from each.
// That way a frame needs no line of its own, and what stands before or after it does not matter.
import { type Head, headInParentheses, headWithoutParentheses, PATH_START, SCRIPT } from "./frame-heads";
import { ADDRESS_PREFIX, nameOrNull, type PrintedPlace, type StackFrame, withoutAddressPrefix } from "./stack-frame";

/** A frame, with the text between it and the one before. */
export interface FoundFrame {
  before: string;
  frame: StackFrame;
}

const FRAME_END = new RegExp(
  [
    String.raw`:?wasm-function\[\d+\]:0x(?<wasmOffset>[0-9a-f]{1,8})`,
    // Firefox's "a.js line 7 > eval:1:1". Evaluated code has no map, but the place that evaluated it has.
    String.raw` line (?<evalLine>\d{1,10}) > (?:\w{1,20} line \d{1,10} > ){0,9}\w{1,20}:\d+(?::\d+)?`,
    // Crashlytics adds the line once more. A port is followed by a path.
    String.raw`(?:(?<!:):|(?<=@)|(?<= at line ))(?<line>\d{1,10})(?::(?<column>\d{1,10})(?::\d{1,10})?)?(?![\w/?]|\.\w|:\d)`,
    String.raw`(?<native>(?<=\()(?:native|<anonymous>|index \d+|unknown location|\[native code\])(?=\))|(?<=@)(?:\[(?:native|wasm) code\]|-1\b))`,
  ].join("|"),
  "gi",
);
const LONGEST_FRAME = 4000;

// The native half of a crash: "at a.B.run(B.java:12)".
const OTHER_LANGUAGE = /\.(?:java|kt|swift|mm?|cc?|cpp|h|cs|py|rb|go|php|dart)$/;
// Without a column, only a page's address is evidence enough: "at https://a.test/cart:12".
const PAGE_ADDRESS = /^https?:\/\/[^/]+\//;
// The hour of "12:30:05", which reads as a file with a line and a column.
const HOUR = /(?:^|[\sT:])\d{1,2}$/;
// What Firefox writes before the first frame of an earlier turn: "async*", "setTimeout handler*".
const ASYNC_CAUSE = /^async |^.*\*/;

/** The frames in one line of text, and what is left after the last. */
export function findFrames(line: string): { found: FoundFrame[]; rest: string } {
  const found: FoundFrame[] = [];
  let frameEnd = 0;
  let lastEnding = 0;
  for (const ending of line.matchAll(FRAME_END)) {
    const from = Math.max(lastEnding, ending.index - LONGEST_FRAME);
    const text = line.slice(from, ending.index);
    lastEnding = ending.index + ending[0].length;
    const place = placeOf(ending.groups ?? {});
    const inParentheses = line[lastEnding] === ")" ? headInParentheses(text) : null;
    const head = inParentheses ?? headWithoutParentheses(text);
    if (!head || !isScriptFrame(head, place)) continue;

    if (inParentheses) lastEnding++;
    const isAddress = head.file.startsWith(ADDRESS_PREFIX);
    const frame: StackFrame = {
      text: line.slice(from + head.start, lastEnding).trim(),
      functionName: nameOrNull(head.name.trim().replace(ASYNC_CAUSE, "")),
      file: withoutAddressPrefix(head.file) || null,
      place: place && isAddress ? { ...place, isZeroBased: true, isAddress } : place,
      notation: head.notation,
      isEvaluated: head.isEvaluated || ending.groups?.evalLine !== undefined,
    };
    found.push({ before: line.slice(frameEnd, from + head.start), frame });
    frameEnd = lastEnding;
  }
  return { found, rest: line.slice(frameEnd) };
}

function placeOf({
  wasmOffset,
  evalLine,
  line = evalLine,
  column,
}: Partial<Record<string, string>>): PrintedPlace | null {
  if (wasmOffset) return { line: 0, column: parseInt(wasmOffset, 16), isZeroBased: true };
  if (!line) return null;
  const hasNoColumn = column === undefined;
  return { line: Math.max(0, Number(line) - 1), column: Number(column ?? 0), isZeroBased: hasNoColumn, hasNoColumn };
}

/** Times of day, ports, versions and the frames of other languages end in numbers too. */
function isScriptFrame({ name, file, notation }: Head, place: PrintedPlace | null): boolean {
  if (!place) return Boolean(name);
  if (!file) return notation !== undefined && !place.hasNoColumn;
  if (SCRIPT.test(file) || file.startsWith(ADDRESS_PREFIX)) return Boolean(notation ?? name) || !place.hasNoColumn;
  if (OTHER_LANGUAGE.test(file)) return false;
  if (place.hasNoColumn) return notation !== undefined && PAGE_ADDRESS.test(file);
  if (HOUR.test(file)) return false;
  return notation !== undefined || (name !== "" && PATH_START.test(file));
}
