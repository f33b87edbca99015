import { kernels } from "../kernels/kernels";

const GZIP_HEADER_LENGTH = 10;
/** More than the code tables of a block can take, which are the longest thing that is read in one go. */
const LOOKAHEAD_BYTES = 1024;
const MOST_ROOM = 2 ** 30;
// The fields of `Walk` in assembly/deflate.ts.
const [POSITION, PASSED_BYTES, PASSED_BITS, CROSSING_BYTES, CROSSING_BITS, FIELD_COUNT] = [0, 1, 2, 3, 4, 5];

/** Gives bits to consecutive spans, as their bytes are produced. */
class SpanCosts {
  readonly bits: Float64Array;
  private produced = 0;
  private span = 0;

  constructor(private readonly ends: ArrayLike<number>) {
    this.bits = new Float64Array(ends.length);
  }

  /** The bytes that the current span still takes. */
  get room(): number {
    return Math.min((this.ends[this.span] ?? 0) - this.produced, MOST_ROOM);
  }

  /** For bytes that fit in the room. */
  add(length: number, cost: number): void {
    this.bits[this.span] += cost;
    this.produced += length;
  }

  /** Shares one symbol's bits evenly among the bytes that it produces. */
  spread(length: number, cost: number): void {
    const end = this.produced + length;
    for (;;) {
      if (this.span >= this.ends.length) throw new Error("The gzip stream holds more than the spans cover.");
      const stop = Math.min(end, this.ends[this.span]);
      this.bits[this.span] += ((stop - this.produced) * cost) / length;
      this.produced = stop;
      if (stop === end) return;
      this.span++;
    }
  }
}

/**
 * The bits of a gzip stream that each span of its content costs, found without inflating it. Spans are given by their
 * ends and cover the content. What is left of the stream is framing and code tables. The stream must be one that we
 * made: it is trusted to be sound and to have a plain header.
 */
export function bitsPerSpan(gzip: Uint8Array, spanEnds: ArrayLike<number>): Float64Array {
  const { run } = kernels();
  const walk = kernels().wordsAt(run.WALK, FIELD_COUNT);
  const costs = new SpanCosts(spanEnds);
  run.beginDeflateWalk();
  walk[POSITION] = 0;
  for (let start = GZIP_HEADER_LENGTH; start < gzip.length;) {
    const length = kernels().load(gzip, start);
    const limit = 8 * (start + length < gzip.length ? length - LOOKAHEAD_BYTES : length);
    while (walk[POSITION] < limit) {
      const hasEnded = run.walkDeflate(costs.room, limit);
      if (walk[PASSED_BYTES]) costs.add(walk[PASSED_BYTES], walk[PASSED_BITS]);
      if (walk[CROSSING_BYTES]) costs.spread(walk[CROSSING_BYTES], walk[CROSSING_BITS]);
      if (hasEnded) return costs.bits;
    }
    start += walk[POSITION] >> 3;
    walk[POSITION] &= 7;
  }
  throw new Error("The gzip stream ends before its last block.");
}
