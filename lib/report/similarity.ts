/** How many hashes a source's sketch has. Each is written as two hex digits. */
export const SKETCH_SIZE = 16;

/** Roughly the share of lines that two sources have in common, from their sketches. */
export function similarity(a: string, b: string): number {
  let same = 0;
  for (let at = 0; at < a.length; at += 2) if (a[at] === b[at] && a[at + 1] === b[at + 1]) same++;
  return same / SKETCH_SIZE;
}
