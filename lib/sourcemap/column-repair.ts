// Some tools write maps whose columns are wrong in a regular way. A repair is made only if it puts nearly every
// mapping on a token, which no such rule does for a map of other code.
import { encodeUtf8, hasTextAt } from "./encoding";
import { FEW_MAPPINGS, type Fit, isWordByte } from "./fit";
import type { GeneratedText } from "./generated-text";
import type { Mappings } from "./mappings";
import type { SourceMap } from "./types";

export interface ColumnRepair {
  /** Its columns count UTF-8 bytes, as Lightning CSS's do. */
  countsBytes: boolean;
  /** The lines to move every mapping down by. */
  lines: number;
  /** By the file's line, the columns to add. */
  shifts: Map<number, number>;
}

interface Score {
  checked: number;
  misplaced: number;
  /** At the start of a word, or of a selector, property or value. */
  tokenStarts: number;
}

/** The mappings of one line of the map. */
interface Row {
  line: number;
  first: number;
  end: number;
}

const SAMPLE_SIZE = 400;
const OPENING_SIZE = 30;
const NEARBY_COLUMNS = 64;
const MOST_ROWS = 200;
const MOST_MISPLACED = 0.01;
const SUSPECT_SHARE = 0.04;
const FEWEST_TOKEN_STARTS = 0.2;
const LONGEST_BANNER = 20_000;
const BANNER = /^(?:\s|@charset "[^"]*";|\/\*(?:[^*]|\*(?!\/))*\*\/)*/;
// One column, or its three bytes.
const MARK_SHIFTS = [-1, -3];
const BEFORE_CSS_TOKENS = encodeUtf8("{};:,/ ");
const GOLDEN_RATIO = 0.618034;

/** Null if the map needs none, or if none makes it fit. `fit` is how it fits now. `hasMark`: the file began with a byte-order mark. */
export function findColumnRepair(
  text: GeneratedText,
  mappings: Mappings,
  fit: Fit,
  hasMark: boolean,
): ColumnRepair | null {
  const { checked, outside, insideWords } = fit;
  const misplaced = outside + insideWords;
  // A style sheet's map may mark only selectors, and in those a wrong column often falls on a sign.
  const mayCountBytes = text.language === "css" && text.hasWideCharacters;
  if ((misplaced <= checked * MOST_MISPLACED && !mayCountBytes) || text.language === "binary") return null;
  const scoreOfAll = (repair: ColumnRepair): Score =>
    scoreOf(text, mappings, 0, mappings.count, repair, SAMPLE_SIZE * 10);
  let best: { repair: ColumnRepair | null; tokenStarts: number } = {
    repair: null,
    tokenStarts: scoreOfAll({ countsBytes: false, lines: 0, shifts: new Map() }).tokenStarts,
  };

  const rows = misplaced / checked > SUSPECT_SHARE ? longestRows(mappings) : [];
  // A banner that was put before the code afterwards moves all lines, and the columns of the first.
  const bannerEnd = text.placeAt(encodeUtf8(BANNER.exec(text.slice(0, LONGEST_BANNER))?.[0] ?? "").length);
  const lineShifts = rows.length && bannerEnd.line && bannerEnd.column && !mappings.line[0] ? [0, bannerEnd.line] : [0];
  for (const lines of lineShifts) {
    for (const countsBytes of text.hasWideCharacters ? [true, false] : [false]) {
      const repair: ColumnRepair = { countsBytes, lines, shifts: new Map() };
      for (const row of rows) {
        const shift = bestShift(text, mappings, row, repair, hasMark);
        if (shift) repair.shifts.set(row.line + lines, shift);
      }
      if (!countsBytes && !repair.shifts.size) continue;
      const score = scoreOfAll(repair);
      if (isSound(score) && score.misplaced * 5 <= misplaced && score.tokenStarts > best.tokenStarts)
        best = { repair, tokenStarts: score.tokenStarts };
    }
  }
  return best.repair;
}

const isSound = ({ checked, misplaced }: Score): boolean => checked > 0 && misplaced <= checked * MOST_MISPLACED;

function longestRows({ count, line }: Mappings): Row[] {
  const rows: Row[] = [];
  for (let index = 0; index < count; index++) {
    if (index && line[index] === line[index - 1]) rows[rows.length - 1].end++;
    else rows.push({ line: line[index], first: index, end: index + 1 });
  }
  const longest = rows.toSorted((a, b) => b.end - b.first - (a.end - a.first)).slice(0, MOST_ROWS);
  return [...new Set([rows[0], ...longest])];
}

function bestShift(text: GeneratedText, mappings: Mappings, row: Row, repair: ColumnRepair, hasMark: boolean): number {
  const line = row.line + repair.lines;
  if (line < 0 || line >= text.lineCount) return 0;
  const scoreWith = (shift: number, end: number = row.end): Score =>
    scoreOf(text, mappings, row.first, end, { ...repair, shifts: new Map([[line, shift]]) }, SAMPLE_SIZE);
  if (isSound(scoreWith(0))) return 0;

  const explained = [...(hasMark && !line ? MARK_SHIFTS : []), ...commentEndsIn(text, line, repair.countsBytes)];
  const known = explained.find((shift) => isSound(scoreWith(shift)) && scoreWith(shift).tokenStarts > 0);
  if (known || row.first > 0 || row.end < FEW_MAPPINGS) return known ?? 0;

  // Anything may have been put before the first line's code. An edit within it would spare the first mappings.
  const surplus = text.placeAt(text.lineEnds[line]).column - mappings.column[row.end - 1];
  let best = { shift: 0, tokenStarts: 0 };
  for (let distance = 0; distance <= NEARBY_COLUMNS; distance++) {
    for (const shift of [distance, -distance, surplus - distance]) {
      if (mappings.column[0] + shift < 0 || scoreWith(shift, Math.min(row.end, OPENING_SIZE)).misplaced) continue;
      // One column short of the truth, mappings fall on punctuation, which is no fault but starts no word.
      const score = scoreWith(shift);
      const isBetter = score.tokenStarts > Math.max(best.tokenStarts, score.checked * FEWEST_TOKEN_STARTS);
      if (isSound(score) && isBetter) best = { shift, tokenStarts: score.tokenStarts };
    }
  }
  return best.shift;
}

/** The column after a comment that ends early in a line. clean-css forgets the last line of a comment that it keeps. */
function commentEndsIn(text: GeneratedText, line: number, countsBytes: boolean): number[] {
  const start = text.lineStarts[line];
  const end = Math.min(text.lineEnds[line], start + LONGEST_BANNER);
  for (let at = start; at < end; at++)
    if (hasTextAt(text.bytes, at, "*/")) return [countsBytes ? at + 2 - start : text.placeAt(at + 2).column];
  return [];
}

function offsetOf(text: GeneratedText, line: number, column: number, { countsBytes, shifts }: ColumnRepair): number {
  const shifted = Math.max(0, column + (shifts.get(line) ?? 0));
  return countsBytes ? text.lineStarts[line] + shifted : text.offsetAt(line, shifted);
}

function scoreOf(
  text: GeneratedText,
  mappings: Mappings,
  first: number,
  end: number,
  repair: ColumnRepair,
  sampleSize: number,
): Score {
  const score: Score = { checked: 0, misplaced: 0, tokenStarts: 0 };
  const step = Math.max(1, (end - first) / sampleSize);
  for (let at = first; at < end; at += step) {
    // Evenly spaced samples of a regular file could all be of one kind, such as its selectors.
    const index = Math.min(end - 1, Math.floor(at + (step - 1) * ((score.checked * GOLDEN_RATIO) % 1)));
    if (mappings.source[index] < 0) continue;
    score.checked++;
    const line = mappings.line[index] + repair.lines;
    const offset = line >= 0 && line < text.lineCount ? offsetOf(text, line, mappings.column[index], repair) : NaN;
    const isInFile = offset <= text.lineEnds[line];
    const isInsideCharacter = (text.bytes[offset] & 0xc0) === 0x80;
    const isInWord = isWordByte(text.bytes[offset]);
    if (!isInFile || isInsideCharacter || (isInWord && isWordByte(text.bytes[offset - 1]))) score.misplaced++;
    else if (text.language === "css" ? BEFORE_CSS_TOKENS.includes(text.bytes[offset - 1]) : isInWord)
      score.tokenStarts++;
  }
  return score;
}

/** The map's lines must have been moved by `repair.lines` already. */
export function repairColumns(text: GeneratedText, { mappings }: SourceMap, repair: ColumnRepair): void {
  const { line, column, count } = mappings;
  for (let index = 0; index < count; index++) {
    if (line[index] < 0 || line[index] >= text.lineCount) continue;
    const offset = offsetOf(text, line[index], column[index], repair);
    column[index] = text.placeAt(Math.min(offset, text.lineEnds[line[index]])).column;
  }
}
