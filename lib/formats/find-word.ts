import { kernels, PIECE_BYTES } from "../kernels/kernels";
import { encodeUtf8, hasTextAt } from "../sourcemap/encoding";

const WORD_BYTES = 4;

/**
 * Every offset at which an ASCII text of at least four characters starts. `StringFinder` is for many longer strings:
 * with one this short it would have to look at every byte, where this compares sixteen at once.
 */
export function offsetsOf(text: string, bytes: Uint8Array): number[] {
  const { run } = kernels();
  const word = new DataView(encodeUtf8(text).buffer).getInt32(0, true);
  const offsets: number[] = [];
  // Pieces overlap, so that each has whole the words that start in its own part.
  for (let start = 0; start < bytes.length; start += PIECE_BYTES - WORD_BYTES + 1) {
    const end = kernels().load(bytes, start) - WORD_BYTES + 1;
    for (let at = 0; (at = run.findWord(word, at, end)) < end; at++)
      if (hasTextAt(bytes, start + at, text)) offsets.push(start + at);
  }
  return offsets;
}
