// A file can be edited after its map was written, as when a container's start script fills in "__API_URL__". In
// minified code that moves the whole rest of the line, while the mappings before it still fit.
import { maxBy } from "../util/collections";
import { FEW_MAPPINGS, isWordByte } from "./fit";
import type { GeneratedText } from "./generated-text";
import { type Mappings, NONE } from "./mappings";
import type { Place } from "./types";

/** Where a file stops fitting its map, about. */
export interface Edit extends Place {
  /** By how many columns the rest of the line moved. Null where that is not certain, and nothing was corrected. */
  shift: number | null;
}

/** From the mapping `first` on, columns are off by `shift` in all. The `lost` before it lie in the edited text. */
interface Run {
  first: number;
  lost: number;
  shift: number;
}

export interface EditedLine {
  edits: Edit[];
  runs: Run[];
  /** After its last mapping. */
  end: number;
}

// A sound map misplaces almost no mapping, and a moved one about a third.
const WINDOW = 24;
const MISPLACED_IN_WINDOW = 4;
// So many mappings must fit a new shift, or else all that are left.
const PROOF = 60;
const LONGEST_SHIFT = 20_000;
// Placeholders often stand together, too close for the mappings between them to prove anything.
const SKIPS = [0, 12, 40];
const HIGH_RESOLUTION = 0.7;
const MOST_EDITS = 50;
const MOST_RIVALS = 8;
const FURTHEST_CUT = 60;
const NEARBY_CUTS = 12;
const MOST_LOST = 40;
// As in `,region:"…"`.
const MAPPINGS_PER_LITERAL = 4;
const LONGEST_PLACEHOLDER = 500;
// Not every tool gives a literal a mapping of its own: `fetch("…")`, `url:"…"`.
const OPENS_WITH_LITERAL = /^[^"'`;{}]{0,40}["'`]/;
const LITERAL = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|`(?:[^`\\]|\\.)*`/g;

/** The lines that were edited. As an edit reaches to its line's end, a sound line costs a look at only that. */
export function findEdits(text: GeneratedText, mappings: Mappings): EditedLine[] {
  const lines: EditedLine[] = [];
  let room = MOST_EDITS;
  for (let first = 0, end: number; first < mappings.count && room > 0; first = end) {
    const line = mappings.line[first];
    end = mappings.firstFrom(line + 1, 0);
    if (end - first < 2 * FEW_MAPPINGS || line < 0 || line >= text.lineCount) continue;
    // A mapping for every character fits anywhere, so such a line shows nothing.
    if (end - first > HIGH_RESOLUTION * mappings.column[end - 1]) continue;
    const found = new MappedLine(text, mappings, line, first, end).findEdits(room);
    if (found.edits.length) lines.push(found);
    room -= found.edits.length;
  }
  return lines;
}

export function correctEdits({ column, source }: Mappings, lines: readonly EditedLine[]): void {
  for (const { runs, end } of lines) {
    for (const [index, { first, lost, shift }] of runs.entries()) {
      const next = runs[index + 1];
      column.fill(column[first - lost - 1] + 1, first - lost, first);
      source.fill(NONE, first - lost, first);
      for (let mapping = first; mapping < (next ? next.first - next.lost : end); mapping++) column[mapping] += shift;
    }
  }
}

class MappedLine {
  constructor(
    private readonly text: GeneratedText,
    private readonly mappings: Mappings,
    private readonly line: number,
    private readonly first: number,
    private readonly end: number,
  ) {}

  findEdits(most: number): EditedLine {
    const found: EditedLine = { edits: [], runs: [], end: this.end };
    if (!this.isMovedFrom(Math.max(this.first, this.end - WINDOW), 0)) return found;
    let run: Run = { first: this.first, lost: 0, shift: 0 };
    while (found.edits.length < most) {
      const broken = this.breakAfter(run.first, run.shift);
      // A line that never fits is not an edited one.
      if (broken === this.end || (run.first === this.first && broken - this.first < FEW_MAPPINGS)) break;
      const next = this.runAfter(run, broken);
      const edited = next ? next.first - next.lost - 1 : broken - 1;
      const place = { line: this.line, column: this.mappings.column[edited] + run.shift };
      found.edits.push({ ...place, shift: next && next.shift - run.shift });
      if (!next) break;
      found.runs.push((run = next));
    }
    return found;
  }

  private offsetOf(mapping: number, shift: number): number {
    return this.text.offsetAt(this.line, this.mappings.column[mapping] + shift);
  }

  private isMisplaced(mapping: number, shift: number): boolean {
    const { column, source } = this.mappings;
    // High-resolution maps have a mapping for every character.
    const isNextCharacter = column[mapping - 1] === column[mapping] - 1;
    if (source[mapping] < 0) return false;
    const offset = this.offsetOf(mapping, shift);
    if (column[mapping] + shift < 0 || offset > this.text.lineEnds[this.line]) return true;
    return !isNextCharacter && isWordByte(this.text.bytes[offset]) && isWordByte(this.text.bytes[offset - 1]);
  }

  private wordStarts(from: number, to: number, shift: number): number {
    let count = 0;
    for (let mapping = from; mapping < to; mapping++) {
      const offset = this.offsetOf(mapping, shift);
      if (isWordByte(this.text.bytes[offset]) && !isWordByte(this.text.bytes[offset - 1])) count++;
    }
    return count;
  }

  private isMovedFrom(from: number, shift: number): boolean {
    let misplaced = 0;
    for (let mapping = from; mapping < Math.min(this.end, from + WINDOW); mapping++)
      misplaced += Number(this.isMisplaced(mapping, shift));
    return misplaced >= MISPLACED_IN_WINDOW;
  }

  /** The first misplaced mapping of many. A stray one is the bundler's own. */
  private breakAfter(from: number, shift: number): number {
    let mapping = from;
    while (mapping < this.end && !(this.isMisplaced(mapping, shift) && this.isMovedFrom(mapping, shift))) mapping++;
    return mapping;
  }

  /** How the line goes on after a break. Null unless one shift alone fits, and an edited literal explains it. */
  private runAfter(before: Run, broken: number): Run | null {
    for (const from of SKIPS.map((skip) => broken + skip)) {
      if (this.end - from < FEW_MAPPINGS) break;
      const runs = this.shiftsFrom(from, before.shift).flatMap(
        (shift) => this.cutOf(before, broken, from, shift) ?? [],
      );
      if (!runs.length) continue;
      // Repetitive code fits at several shifts, but only the true one lasts.
      const reaches = runs.map(({ shift }) => this.breakAfter(from, shift));
      const longest = runs.filter((_, index) => reaches[index] === Math.max(...reaches));
      return longest.length === 1 ? longest[0] : null;
    }
    return null;
  }

  /** The new shifts under which the mappings from one on fit best. */
  private shiftsFrom(from: number, earlier: number): number[] {
    const to = Math.min(this.end, from + PROOF);
    const fitting: { shift: number; wordStarts: number }[] = [];
    for (let shift = earlier - LONGEST_SHIFT; shift <= earlier + LONGEST_SHIFT; shift++) {
      let mapping = from;
      while (mapping < to && !this.isMisplaced(mapping, shift)) mapping++;
      if (mapping === to && shift !== earlier) fitting.push({ shift, wordStarts: this.wordStarts(from, to, shift) });
    }
    // One column short of the truth, mappings fall on punctuation, which is no fault but starts no word.
    const most = fitting.reduce((best, { wordStarts }) => Math.max(best, wordStarts), (to - from) / 3);
    const best = fitting.filter(({ wordStarts }) => wordStarts === most);
    return best.length > MOST_RIVALS ? [] : best.map(({ shift }) => shift);
  }

  /**
   * Near an edit, mappings fit either shift by chance. Of the cuts that a literal explains, this is the one that
   * loses the fewest mappings, and then has the most of them start words.
   */
  private cutOf(before: Run, broken: number, from: number, shift: number): Run | null {
    const floor = Math.max(before.first + 1, broken - FURTHEST_CUT);
    let earliest = from;
    while (earliest > floor && !this.isMisplaced(earliest - 1, shift)) earliest--;
    const latest = Math.max(earliest, broken) + NEARBY_CUTS;
    for (let lost = Math.max(0, earliest - broken); lost <= MOST_LOST; lost++) {
      const runs: Run[] = [];
      for (
        let first = Math.max(earliest, floor + lost);
        first <= Math.min(latest, broken + lost, this.end - 1);
        first++
      )
        if (this.isExplained(before, { first, lost, shift })) runs.push({ first, lost, shift });
      const scoreOf = ({ first }: Run): number =>
        this.wordStarts(floor, first - lost, before.shift) + this.wordStarts(first, Math.min(latest, this.end), shift);
      if (runs.length) return maxBy(runs, scoreOf) ?? null;
    }
    return null;
  }

  /** Only literals were edited. If code was added or removed, the map's sources may no longer be those of the file. */
  private isExplained(before: Run, { first, lost, shift }: Run): boolean {
    const [start, end] = [this.offsetOf(first - lost - 1, before.shift), this.offsetOf(first, shift)];
    const edited = start < end ? this.text.slice(start, end) : "";
    const literals = (OPENS_WITH_LITERAL.test(edited) && edited.match(LITERAL)) || [];
    const growth = shift - before.shift;
    const isGroup = literals.length >= 2 && lost <= MAPPINGS_PER_LITERAL * (literals.length - 1);
    if (!literals.length || (lost > 0 && !isGroup)) return false;
    return growth <= literals.join("").length && -growth <= LONGEST_PLACEHOLDER * literals.length;
  }
}
