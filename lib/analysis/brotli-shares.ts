import { REASONS } from "../report/reasons";
import type { Sizes } from "../report/types";
import type { MeasuredFile } from "./measure";

/** A file's Brotli stream, as the bits that each span of its layout costs. */
export interface BrotliCosts {
  length: number;
  bits: Float64Array;
}

export async function brotliCostsOf(stream: Uint8Array, content: Uint8Array, spanEnds: number[]): Promise<BrotliCosts> {
  const { brotliBitsPerSpan } = await import("../formats/brotli-walk");
  return { length: stream.length, bits: brotliBitsPerSpan(stream, content, spanEnds) };
}

const without = <Part extends Sizes>(part: Part): Part => ({ ...part, brotli: undefined });

/** A kept result as it would be had Brotli not been asked for. A report has it for all of its files or for none. */
export function withoutBrotli(file: MeasuredFile): MeasuredFile {
  if (file.brotli === undefined) return file;
  return {
    ...without(file),
    sources: file.sources.map(without),
    strays: file.strays?.map(without),
    unattributed: file.unattributed.filter(({ reason }) => reason !== REASONS.brotliFraming).map(without),
  };
}
