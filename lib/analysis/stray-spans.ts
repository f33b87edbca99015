// Bundlers write no mappings for JSON and text modules, so such a module is either unmapped or lies under the last
// mapping of the module before it. This finds them, and other text that a mapping's source cannot have produced.
import { isDataFile } from "../formats/data-imports";
import { type DataLiteral, endOfFirstStatement, findDataLiterals } from "../formats/data-literals";
import { ScriptTokens } from "../formats/script-tokens";
import type { GeneratedText } from "../sourcemap/generated-text";
import type { Mappings } from "../sourcemap/mappings";
import type { SourceMap } from "../sourcemap/types";
import { DATA_HABITS } from "../toolchains/list";
import type { ModuleLabel } from "../toolchains/toolchain";
import { sumOf } from "../util/collections";
import type { GeneratedFile } from "./generated-file";
import { SourceContents, wordsOf } from "./source-contents";

/** Text that the map does not account for. */
export interface StraySpan extends Pick<DataLiteral, "start" | "end" | "variables"> {
  form: DataLiteral["form"] | "code";
  /** What the code itself calls its module. */
  label?: ModuleLabel;
  /** The source of the map whose text it was found in. */
  sourceIndex?: number;
  /** The source that has mappings on both sides of it, as when a minifier moved it to its one use. */
  within?: number;
}

/** Text in which no mapping with a source starts, but for the one at its start. */
interface Stretch {
  start: number;
  end: number;
  /** Where the mapping at its start stops owning it. */
  ownedEnd: number;
  /** The sources of the mappings at its start and end, or -1. */
  before: number;
  after: number;
  /** The map marks single tokens here, so it would have marked a literal of the same source. */
  isFine: boolean;
}

const SMALLEST_DATA = 256;
// Bundlers put small helpers of their own between modules, which are not worth a doubt about the map.
const SMALLEST_CODE = 2000;
// No compiler makes a source this many times longer.
const MOST_GROWTH = 10;
const LONGEST_TOKEN_STEP = 100;
const [BACKSLASH, BACKTICK] = [0x5c, 0x60];
const QUOTES = [0x22, 0x27, BACKTICK];
const LONGEST_LEAP = 32;
const LABEL_REACH = 400;
const DIRECTIVE = /["']use strict["']/;
const ANY_STRING = /["'`]/;
// A file whose map is empty counts as a chunk of data only if this much of it is data.
const LEAST_DATA_SHARE = 0.8;
const EXPORTED_DATA = /\.exports\s*=\s*(\/\*[^*]*\*\/\s*)?(JSON\.parse\(|["'`])/;

/** In file order. `map` is null if the file has none. */
export function findStraySpans(file: GeneratedFile, map: SourceMap | null): StraySpan[] {
  // A table that the file's format reads gives every module its bytes already.
  if (file.kind !== "js" || file.table) return [];
  const { text, links } = file;
  const codeEnd = links.comments[0]?.start ?? text.bytes.length;
  if (!map) return spansOfDataChunk(text, codeEnd);
  const contents = new SourceContents(map);
  const stretches = stretchesOf(text, map.mappings, codeEnd);
  const spans = stretches.flatMap((stretch) => spansIn(stretch, text, contents));
  const isMapEmpty = stretches[0]?.before < 0 && stretches[0].after < 0;
  return isMapEmpty && lengthOf(spans) < codeEnd * LEAST_DATA_SHARE ? [] : spans;
}

const lengthOf = (spans: StraySpan[]): number => sumOf(spans, ({ start, end }) => end - start);

/** A chunk of nothing but data modules gets no map at all. */
function spansOfDataChunk(text: GeneratedText, codeEnd: number): StraySpan[] {
  if (!EXPORTED_DATA.test(text.slice(0, LABEL_REACH))) return [];
  const spans = findDataLiterals(ScriptTokens.of(text.bytes, 0, codeEnd))
    .filter((literal) => literal.isDeclared)
    .map((literal) => spanOf(literal, text))
    .filter((span) => span.label);
  const rest = codeEnd - lengthOf(spans);
  return rest < LABEL_REACH + spans.length * LONGEST_TOKEN_STEP ? spans : [];
}

function stretchesOf(text: GeneratedText, mappings: Mappings, codeEnd: number): Stretch[] {
  const { line, column, source } = mappings;
  const first = mappings.firstFrom(0, 0);
  const count = mappings.firstFrom(text.lineCount, 0);
  const offsetOf = (index: number): number =>
    Math.min(text.offsetAt(line[index], column[index]), text.lineEnds[line[index]], codeEnd);
  const stretches: Stretch[] = [];
  const add = (from: number, to: number): void => {
    const start = from < 0 ? 0 : offsetOf(from);
    const end = to < count ? offsetOf(to) : codeEnd;
    if (end - (from < 0 ? start : pastString(text.bytes, start, end)) < SMALLEST_DATA) return;
    const after = to < count ? source[to] : -1;
    if (from < 0) return void stretches.push({ start, end, ownedEnd: 0, before: -1, after, isFine: false });
    const isLastOfLine = from + 1 === count || line[from + 1] !== line[from];
    const ownedEnd = isLastOfLine ? Math.min(text.lineEnds[line[from]], end) : offsetOf(from + 1);
    const followsOwn = line[from - 1] === line[from] && source[from - 1] === source[from];
    const isFine = followsOwn && column[from] - column[from - 1] <= LONGEST_TOKEN_STEP;
    stretches.push({ start, end, ownedEnd, before: source[from], after, isFine });
  };

  forEachGap(mappings, first, count, add);
  return stretches;
}

/** The end of the string that starts at an offset, if one does. Most long mappings are of one string. */
function pastString(bytes: Uint8Array, start: number, end: number): number {
  if (!QUOTES.includes(bytes[start])) return start;
  const rest = bytes.subarray(start, end);
  let close = rest.indexOf(rest[0], 1);
  while (rest[close - 1] === BACKSLASH && rest[close - 2] !== BACKSLASH) close = rest.indexOf(rest[0], close + 1);
  // A quote may also be the end of a template in which the mapping lies.
  return close < 0 || (rest[0] === BACKTICK && ",;".includes(String.fromCharCode(rest[1]))) ? start : start + close + 1;
}

/** Visits the pairs of neighbouring mappings with sources that may lie far apart. -1 and `end` stand for the file's ends. */
function forEachGap(mappings: Mappings, first: number, end: number, visit: (from: number, to: number) => void): void {
  const { line, column, source } = mappings;
  let lineEnd = first;
  for (let index = first - 1; index < end;) {
    if (index >= lineEnd) lineEnd = mappings.firstFrom(line[index] + 1, 0);
    let from = index < first ? index : lastBeforeGap(column, index, lineEnd);
    index = from + 1;
    while (from >= first && source[from] < 0) from--;
    while (index < end && source[index] < 0) index++;
    visit(from < first ? -1 : from, index);
  }
}

/** Nearly all mappings lie close together, so most can be leapt over. */
function lastBeforeGap(columns: Int32Array, from: number, end: number): number {
  let index = from;
  for (let leap = LONGEST_LEAP; leap;) {
    if (index + leap >= end || columns[index + leap] - columns[index] >= SMALLEST_DATA) leap >>= 1;
    else {
      index += leap;
      leap = LONGEST_LEAP;
    }
  }
  return index;
}

function spansIn(stretch: Stretch, text: GeneratedText, contents: SourceContents): StraySpan[] {
  const tokens = ScriptTokens.of(text.bytes, stretch.start, stretch.end);
  const literals = findDataLiterals(tokens).filter(
    ({ start, end, isDeclared }) => end - start >= SMALLEST_DATA && (isDeclared || tokens.isWhole),
  );
  const data = literals.flatMap((literal): StraySpan[] => {
    const isOwned = literal.start < stretch.ownedEnd;
    if (isOwned && (literal.start <= tokens.start(0) || mayBeOwn(literal, stretch, text, contents))) return [];
    const span = spanOf(literal, text);
    const words = wordsOf(text, literal);
    if (!span.label && contents.holds(stretch.before, words)) return [];
    const isInside = stretch.before >= 0 && stretch.before === stretch.after;
    // What a compiler generates inside a module is the module's, unless the module imports data.
    if (isInside && literal.form !== "json" && !contents.importsData(stretch.before)) return [];
    // Compilers hoist constants above a module's first mapping.
    const isHoisted = !span.label && contents.holds(stretch.after, words);
    const sourceIndex = isHoisted ? stretch.after : contents.unmappedSourceWith(words);
    return [{ ...span, sourceIndex, ...(isInside && { within: stretch.before }) }];
  });
  return [...data, ...strayCodeIn(stretch, tokens, literals, text, contents)].sort((a, b) => a.start - b.start);
}

/** Whether a literal under a mapping must be left to its source, whatever the source's text says. */
function mayBeOwn(
  { start, form, isDeclared }: DataLiteral,
  stretch: Stretch,
  text: GeneratedText,
  contents: SourceContents,
): boolean {
  const { before, isFine } = stretch;
  const isString = form === "text" || form === "url";
  const isFirst =
    start - stretch.start < LABEL_REACH && !ANY_STRING.test(text.slice(stretch.start, start).replace(DIRECTIVE, ""));
  // A loader may have turned the source into anything, such as an image into base64.
  if (isDataFile(contents.nameOf(before)) && (!isDeclared || (isFirst && !isFine))) return true;
  if (contents.lengthOf(before) === null) return !isFine || (isString && !isDeclared);
  return form === "url" && !isFine;
}

/** The code under a module's last mapping, after that mapping's own statement, as of a module that has no map. */
function strayCodeIn(
  { ownedEnd, before, after, isFine }: Stretch,
  tokens: ScriptTokens,
  literals: DataLiteral[],
  text: GeneratedText,
  contents: SourceContents,
): StraySpan[] {
  if (before < 0 || before === after || !tokens.isWhole) return [];
  const pieces: StraySpan[] = [];
  let start = endOfFirstStatement(tokens);
  for (const literal of [...literals, { start: ownedEnd, end: ownedEnd }]) {
    const end = Math.min(literal.start, ownedEnd);
    if (end - start >= SMALLEST_CODE) pieces.push({ start, end, form: "code", variables: [] });
    start = Math.max(start, literal.end);
  }
  const sourceLength = contents.lengthOf(before);
  return pieces.filter((piece) => {
    if (sourceLength === null) return isFine;
    const isFarMore = piece.end - piece.start > sourceLength * MOST_GROWTH && !isDataFile(contents.nameOf(before));
    return (isFine || isFarMore) && !contents.holds(before, wordsOf(text, piece));
  });
}

function spanOf({ start, end, form, variables, isDeclared }: DataLiteral, text: GeneratedText): StraySpan {
  const lead = isDeclared ? text.slice(Math.max(0, start - LABEL_REACH), start) : "";
  const label = DATA_HABITS.map((habits) => habits.labelAfter?.(lead)).find(Boolean);
  return { start, end, form, variables, ...(label && { label }) };
}
