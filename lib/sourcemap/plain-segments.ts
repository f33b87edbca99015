// The quick way through a `mappings` string, for sound segments of small numbers. assembly/mappings.ts does the work.
import { kernels, PIECE_BYTES } from "../kernels/kernels";
import { COLUMNS, type Mappings } from "./mappings";
import type { MapPart } from "./types";

/** The running values of a `mappings` string, between two segments. */
export class Cursor {
  column = 0;
  source = 0;
  originalLine = 0;
  originalColumn = 0;
  name = 0;
  line = 0;
  /** Where a section starts, until its first line ends. */
  columnOffset = 0;
  isAfterComma = false;
  /** Some segment lay before the one that precedes it. */
  isUnordered = false;
}

/** What the segments may name, and where that lies in the whole map. */
export interface Bounds extends Pick<MapPart, "sourceCount" | "firstSource" | "firstName"> {
  nameCount: number;
  /** The line at whose start to stop. */
  endLine?: number;
}

// The kernel's own `Cursor` has ours up to `isAfterComma`, then the bounds, then these.
const [COUNT, IS_UNORDERED, FIELD_COUNT] = [13, 14, 15];
const IS_AFTER_COMMA = 7;
/** As COLUMN_BYTES there. */
const COLUMN_LENGTH = PIECE_BYTES / 2 + 80;
const PLAIN_LIMIT = 2 ** 29;

const isPlain = (value: number): boolean => value >= 0 && value < PLAIN_LIMIT;

export class PlainSegments {
  private readonly state = kernels().wordsAt(kernels().run.CURSOR, FIELD_COUNT);
  private readonly decoded = kernels().wordsAt(kernels().run.SEGMENTS, COLUMNS.length * COLUMN_LENGTH);
  private piece: Uint8Array | undefined;

  /** With no `out`, segments only move the cursor. */
  constructor(
    private readonly cursor: Cursor,
    private readonly bounds: Bounds,
    private readonly out: Mappings | null,
  ) {}

  /** Returns where the first segment starts that is not plain, or is not ended by a separator. */
  decode(piece: Uint8Array, from: number): number {
    if (!kernels().hasSimd) return from;
    const { cursor, bounds, state } = this;
    const { column, source, originalLine, originalColumn, name, line, columnOffset } = cursor;
    const values = [column, source, originalLine, originalColumn, name, line, columnOffset];
    if (piece.length > PIECE_BYTES || !values.every(isPlain)) return from;

    const { run } = kernels();
    if (piece !== this.piece) run.readDigits(kernels().load(piece));
    this.piece = piece;
    const counts = [bounds.sourceCount, bounds.nameCount].map((count) => Math.min(count, PLAIN_LIMIT));
    const { firstSource, firstName, endLine = -1 } = bounds;
    state.set([...values, Number(cursor.isAfterComma), ...counts, firstSource, firstName, endLine, 0, 0]);
    const stop = run.decodeSegments(from, this.out?.columns.length ?? 0);
    [cursor.column, cursor.source, cursor.originalLine, cursor.originalColumn] = state;
    [cursor.name, cursor.line, cursor.columnOffset] = state.subarray(4);
    cursor.isAfterComma = state[IS_AFTER_COMMA] === 1;
    cursor.isUnordered ||= state[IS_UNORDERED] === 1;
    if (state[COUNT]) this.out?.append(this.decoded, COLUMN_LENGTH, state[COUNT]);
    return stop;
  }
}
