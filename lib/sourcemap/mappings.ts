import { search } from "./binary-search";

/** In `source` and `name`: the segment has none. */
export const NONE = -1;
/** In `source`: no segment of the map, but a point where the mapping before it ends, such as a section's start. */
export const BOUNDARY = -2;

const GENERATED_COLUMNS = ["line", "column", "source"] as const;
export const COLUMNS = [...GENERATED_COLUMNS, "originalLine", "originalColumn", "name"] as const;

const LONGEST_SPARE = 2 ** 20;
/** Generated columns that were released. Fresh ones for every chunk keep the garbage collector busy. */
let spares: Int32Array<ArrayBuffer>[] = [];

function emptyColumn(least: number): Int32Array<ArrayBuffer> {
  const spare = spares.pop();
  return spare && spare.length >= least ? spare : new Int32Array(least);
}

/** Decoded mappings, one typed array per field. Once read, they are in generated order. */
export class Mappings {
  count = 0;
  line = new Int32Array(0);
  column = new Int32Array(0);
  source = new Int32Array(0);
  originalLine = new Int32Array(0);
  originalColumn = new Int32Array(0);
  name = new Int32Array(0);
  /** 1 for a range mapping. Null in the many maps that have none. */
  isRange: Uint8Array | null = null;
  /** Where lines were last found to start. Each is checked when it is used, as repairs move mappings. */
  #lineStarts = new Int32Array(0);

  /** Without originals, only `line`, `column` and `source` are stored. They are all that sizes need. */
  constructor(readonly hasOriginals: boolean = true) {}

  get columns(): readonly (typeof COLUMNS)[number][] {
    return this.hasOriginals ? COLUMNS : GENERATED_COLUMNS;
  }

  /** Makes room for `extra` more. Pages that are never written cost no memory, so guessing high is cheap. */
  reserve(extra: number): void {
    if (this.count + extra <= this.line.length) return;
    const capacity = Math.max(this.count + extra, this.line.length * 2, 16);
    for (const field of this.columns) {
      const grown = this.hasOriginals ? new Int32Array(capacity) : emptyColumn(capacity);
      grown.set(this[field].subarray(0, this.count));
      this[field] = grown;
    }
    if (this.isRange) {
      const grown = new Uint8Array(this.line.length);
      grown.set(this.isRange);
      this.isRange = grown;
    }
  }

  /** Empties the mappings, and leaves their memory to the next that are read for sizes. */
  release(): void {
    const { count } = this;
    if (this.line.length <= LONGEST_SPARE) spares = GENERATED_COLUMNS.map((field) => this[field].fill(0, 0, count));
    for (const field of COLUMNS) this[field] = new Int32Array(0);
    this.isRange = null;
    this.count = 0;
  }

  push(line: number, column: number, source: number, originalLine = 0, originalColumn = 0, name = NONE): void {
    if (this.count === this.line.length) this.reserve(1);
    const index = this.count++;
    this.line[index] = line;
    this.column[index] = column;
    this.source[index] = source;
    if (!this.hasOriginals) return;
    this.originalLine[index] = originalLine;
    this.originalColumn[index] = originalColumn;
    this.name[index] = name;
  }

  /** Adds `count` mappings from a table that has a column of `columnLength` for each field, in the order of COLUMNS. */
  append(table: Int32Array, columnLength: number, count: number): void {
    this.reserve(count);
    this.columns.forEach((field, index) => {
      const start = index * columnLength;
      this[field].set(table.subarray(start, start + count), this.count);
    });
    this.count += count;
  }

  /** Removes the last mappings, as far as they lie at or after a generated position. */
  dropTrailing(line: number, column: number): void {
    while (this.count && (this.line[this.count - 1] - line || this.column[this.count - 1] - column) >= 0) {
      this.count--;
      if (this.isRange) this.isRange[this.count] = 0;
    }
  }

  markRange(index: number): void {
    (this.isRange ??= new Uint8Array(this.line.length))[index] = 1;
  }

  /** Puts the mappings in generated order. Equal positions keep the order in which they were written. */
  sort(): void {
    const { line, column, count } = this;
    let sorted = 1;
    while (sorted < count && (line[sorted] - line[sorted - 1] || column[sorted] - column[sorted - 1]) >= 0) sorted++;
    if (sorted >= count) return;

    const order = new Uint32Array(count).map((_, index) => index);
    order.sort((a, b) => line[a] - line[b] || column[a] - column[b] || a - b);
    for (const values of [...this.columns.map((field) => this[field]), ...(this.isRange ? [this.isRange] : [])]) {
      const before = values.slice(0, count);
      for (let index = 0; index < count; index++) values[index] = before[order[index]];
    }
  }

  /** The index of the first mapping at or after a generated position; `count` if there is none. */
  firstFrom(line: number, column: number): number {
    // Every lookup comes here, so the search is spelled out.
    const { column: columns } = this;
    let low = this.startOfLine(line);
    for (let high = this.startOfLine(line + 1); low < high;) {
      const middle = (low + high) >>> 1;
      if (columns[middle] < column) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** The index of the first mapping on or after a line. */
  startOfLine(line: number): number {
    const { line: lines, count } = this;
    const known = line >= 0 && line < this.#lineStarts.length ? this.#lineStarts[line] : 0;
    const isRight =
      known <= count && (known === count || lines[known] >= line) && (known === 0 || lines[known - 1] < line);
    return isRight ? known : this.findStartOfLine(line);
  }

  private findStartOfLine(line: number): number {
    const { line: lines, count } = this;
    // A map can skip any number of lines, so there is room for no more of them than there are mappings.
    if (!this.#lineStarts.length) this.#lineStarts = new Int32Array(Math.max(0, Math.min(lines[count - 1], count)) + 2);
    const start = search(0, count, (index) => lines[index] < line);
    this.#lineStarts[line] = start;
    return start;
  }
}
