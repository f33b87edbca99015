import { CLOSE_BRACE, eachPunctuation, OPEN_BRACE } from "../../formats/js-punctuation";
import { search } from "../../sourcemap/binary-search";
import type { GeneratedText } from "../../sourcemap/generated-text";

/** Part of a script, as code that still parses. */
export interface Excerpt {
  code: string;
  /** Where each of the offsets that were asked for lies in `code`. */
  indexes: number[];
  /** The offset in the file of an index in `code`. */
  offsetOf(index: number): number;
}

/** From the first byte to the one after the last. */
type Span = [start: number, end: number];

/**
 * A script with nothing between those braces that hold none of the offsets, which are sorted. Empty braces are valid
 * wherever full ones are, so a bundle of megabytes leaves a small program with the same code around each offset.
 */
export function foldAround(text: GeneratedText, offsets: readonly number[]): Excerpt {
  const folds: Span[] = [];
  const open: number[] = [];
  eachPunctuation(text.bytes, text.lineStarts[0], text.bytes.length, (byte, at) => {
    if (byte === OPEN_BRACE) open.push(at + 1);
    const start = byte === CLOSE_BRACE ? open.pop() : undefined;
    if (start === undefined) return;
    if (offsets[search(0, offsets.length, (index) => offsets[index] < start)] <= at) return;
    while (folds.length && folds[folds.length - 1][0] >= start) folds.pop();
    folds.push([start, at]);
  });
  return excerptOf(text, offsets, folds);
}

export function excerptOf(text: GeneratedText, offsets: readonly number[], folds: readonly Span[] = []): Excerpt {
  const cuts = [...offsets.map((offset): Span => [offset, offset]), ...folds].sort((a, b) => a[0] - b[0]);
  const pieces: { index: number; offset: number }[] = [];
  const indexAt = new Map<number, number>();
  let code = "";
  let offset = text.lineStarts[0];
  for (const [start, end] of [...cuts, [text.bytes.length, text.bytes.length]]) {
    pieces.push({ index: code.length, offset });
    // The scripts of a RAM bundle end in NUL.
    code += text.slice(offset, start).replaceAll("\0", "\n");
    indexAt.set(start, code.length);
    offset = end;
  }
  return {
    code,
    indexes: offsets.map((each) => indexAt.get(each) ?? 0),
    offsetOf(index) {
      const piece = pieces[search(0, pieces.length, (each) => pieces[each].index <= index) - 1];
      return piece.offset + new TextEncoder().encode(code.slice(piece.index, index)).length;
    },
  };
}
