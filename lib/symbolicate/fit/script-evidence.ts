import type { GeneratedText } from "../../sourcemap/generated-text";
import { mappingAt, originalOf } from "../../sourcemap/lookup";
import { getOrCreate } from "../../util/collections";
import { formatCount, plural } from "../../util/wording";
import { likelihoodOf } from "./engines";
import { beyondTheFile, type Evidence, isQuotedIn, type LocatedFrame, ownNameIn } from "./evidence";
import type { GeneratedFunction, Syntax } from "./read-syntax";

const SHOWN_BYTES = 12;
// A large bundle has every string of one or two letters somewhere.
const SHORTEST_TELLING_NAME = 3;

/** What a script says of each of the frames that are taken to be in it. Null where it says nothing. */
export async function examineScript(
  text: GeneratedText,
  frames: readonly LocatedFrame[],
): Promise<(Evidence | null)[]> {
  const positions = frames.map((located) => offsetOf(text, located));
  const offsets = positions.filter((position) => typeof position === "number");
  const syntax = offsets.length ? (await import("./read-syntax")).readSyntax(text, offsets) : null;
  const isQuoted = quoteFinder(text);

  return frames.map((located, index): Evidence | null => {
    const offset = positions[index];
    if (typeof offset === "string") return beyondTheFile(offset);
    const found = offset !== null && syntax?.get(offset);
    if (!found) return null;
    const { frame } = located;
    const printed = ownNameIn(frame.functionName);
    const [around] = found.functions;
    return {
      likelihood: (engine) => likelihoodOf(engine, found.sites),
      oddPlace: describeOddPlace(text, offset),
      // Consoles and services also leave out names that the engine printed.
      name: frame.isEvaluated || (!printed && !frame.notation) ? "unknown" : compareNames(printed, found),
      oddName: describeOddName(printed, around),
      mayBeRenamed: () => printed !== null && isQuoted(printed),
      functionName: around && originalNameOf(around, text, located),
    };
  });
}

/** Tells whether a script has a name as a string, as it must to give it to a function. */
function quoteFinder(text: GeneratedText): (name: string) => boolean {
  let whole: string | undefined;
  const answers = new Map<string, boolean>();
  return (name) => {
    if (name.length < SHORTEST_TELLING_NAME) return false;
    return getOrCreate(answers, name, () => isQuotedIn((whole ??= text.slice(0, text.bytes.length)), name));
  };
}

function describeOddPlace(text: GeneratedText, offset: number): string {
  const { line } = text.placeAt(offset);
  const before = text.slice(Math.max(text.lineStarts[line], offset - SHOWN_BYTES), offset);
  const after = text.slice(offset, Math.min(text.lineEnds[line], offset + SHOWN_BYTES));
  return `No call, throw or property access is at this position, between “${before}” and “${after}”.`;
}

function describeOddName(printed: string | null, around: GeneratedFunction | null): string {
  if (!around) return `This position is outside any function, not in “${printed}”.`;
  const expected = printed ? `“${printed}”` : "an anonymous one";
  return `The function at this position is “${around.names[0]}”, not ${expected}.`;
}

/** The frame's offset in the file, or why there is none. Null if the frame is too vague to tell. */
function offsetOf(text: GeneratedText, { frame, opened, placeInCode }: LocatedFrame): number | string | null {
  if (!placeInCode) return null;
  const { line, column } = placeInCode;
  const { path } = opened.entry;
  if (line >= text.lineCount) return `${path} has only ${plural(text.lineCount, "line")}.`;
  if (frame.place?.hasNoColumn) return null;
  const offset = text.offsetAt(line, column);
  if (offset <= text.lineEnds[line]) return offset;
  return `Line ${line + 1} of ${path} has only ${formatCount(text.placeAt(text.lineEnds[line]).column)} columns.`;
}

function compareNames(printed: string | null, { functions }: Syntax): Evidence["name"] {
  if (printed && functions.some((each) => each?.names.includes(printed))) return "same";
  const contradicts = (each: GeneratedFunction | null): boolean =>
    printed ? each?.naming !== "any" : each?.naming === "own";
  return functions.every(contradicts) ? "other" : "unknown";
}

/** A map often gives the original of a function's name where that is written. */
function originalNameOf(
  { names, nameOffset, isProperty }: GeneratedFunction,
  text: GeneratedText,
  { map, place, placeInCode }: LocatedFrame,
): string | null {
  if (nameOffset === undefined || !placeInCode) return null;
  const written = text.placeAt(nameOffset);
  const at = { line: written.line + place.line - placeInCode.line, column: written.column };
  const original = originalOf(map, at);
  // Otherwise the frame's code was inlined into this function.
  if (!original || original.source !== originalOf(map, place)?.source) return null;
  const isExact = map.mappings.column[mappingAt(map, at)] === at.column;
  if (isExact && original.name) return original.name;
  return isProperty || names[0].length >= SHORTEST_TELLING_NAME ? names[0] : null;
}
