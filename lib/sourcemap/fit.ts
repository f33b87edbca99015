import type { GeneratedText } from "./generated-text";
import type { Mappings } from "./mappings";
import type { SourceMap } from "./types";

/** How well a map's generated positions suit a file. */
export interface Fit {
  checked: number;
  /** Beyond the end of their line or of the file. */
  outside: number;
  /** In the middle of a word, where no bundler starts a mapping. */
  insideWords: number;
}

export type Verdict =
  { kind: "fits"; fit: Fit } | { kind: "mismatch"; fit: Fit } | { kind: "shifted"; fit: Fit; lines: number };

const SAMPLE_SIZE = 4000;
const GLANCE_SIZE = 600;
const SHIFT_SAMPLE_SIZE = 300;
const NEARBY_SHIFTS = 64;
// Under this many mappings, a share says little.
export const FEW_MAPPINGS = 20;
// Sound maps misplace under 2% of their mappings, and a map of other code 40% or more.
const SUSPECT_SHARE = 0.04;
const MISMATCH_SHARE = 0.25;

const WORD_BYTES = new Uint8Array(256).map((_, byte) => Number(/[\w$]/.test(String.fromCharCode(byte))));

export const isWordByte = (byte: number): boolean => WORD_BYTES[byte] === 1;

const misplacedShare = (fit: Fit): number => (fit.outside + fit.insideWords) / (fit.checked || 1);

/** Whether mapping `index`, moved down by `shift` lines, lands where a token could start. */
export function placementOf(
  text: GeneratedText,
  mappings: Mappings,
  index: number,
  shift: number = 0,
): "sound" | "outside" | "inside-word" {
  const line = mappings.line[index] + shift;
  if (line < 0 || line >= text.lineCount) return "outside";
  const column = mappings.column[index];
  const offset = text.offsetAt(line, column);
  if (offset > text.lineEnds[line]) return "outside";
  if (text.language === "binary" || !WORD_BYTES[text.bytes[offset]] || !WORD_BYTES[text.bytes[offset - 1]])
    return "sound";
  // High-resolution maps have a mapping for every character.
  return mappings.column[index - 1] === column - 1 ? "sound" : "inside-word";
}

/** Whether a mapping starts between two offsets. One at a line's start does not count: some maps have one on every line. */
export function isMappedWithin(text: GeneratedText, mappings: Mappings, start: number, end: number): boolean {
  const [from, to] = [text.placeAt(start), text.placeAt(end)];
  return mappings.firstFrom(from.line, Math.max(from.column, 1)) < mappings.firstFrom(to.line, to.column);
}

/** Checks an even sample of the mappings. */
function measureFit(text: GeneratedText, mappings: Mappings, sampleSize: number = SAMPLE_SIZE, shift: number = 0): Fit {
  const fit: Fit = { checked: 0, outside: 0, insideWords: 0 };
  const step = Math.max(1, mappings.count / sampleSize);
  for (let at = 0; at < mappings.count; at += step) {
    const index = Math.floor(at);
    // Lines that were cut from the top of the file have nothing to fit.
    if (mappings.source[index] < 0 || (shift < 0 && mappings.line[index] + shift < 0)) continue;
    const placement = placementOf(text, mappings, index, shift);
    fit.checked++;
    if (placement === "outside") fit.outside++;
    else if (placement === "inside-word") fit.insideWords++;
  }
  return fit;
}

/** Decides whether a map describes this file, this file moved by whole lines, or other code. */
export function judgeFit(text: GeneratedText, mappings: Mappings): Verdict {
  // Nearly all scripts fit without a fault, which a small sample shows.
  const glance = text.language === "js" && measureFit(text, mappings, GLANCE_SIZE);
  if (glance && glance.checked >= GLANCE_SIZE / 2 && !misplacedShare(glance)) return { kind: "fits", fit: glance };

  const fit = measureFit(text, mappings);
  const share = misplacedShare(fit);
  if (share <= SUSPECT_SHARE) return { kind: "fits", fit };

  const lines = text.language === "binary" ? 0 : bestShift(text, mappings);
  const shiftedFit = measureFit(text, mappings, SAMPLE_SIZE, lines);
  const isFew = fit.checked < FEW_MAPPINGS;
  const isConvincing = isFew
    ? fit.outside > 0 && share >= 0.5 && !misplacedShare(shiftedFit)
    : misplacedShare(shiftedFit) <= Math.min(share / 5, SUSPECT_SHARE);
  if (lines && isConvincing) return { kind: "shifted", fit: shiftedFit, lines };
  return { kind: share > (isFew ? 0.5 : MISMATCH_SHARE) ? "mismatch" : "fits", fit };
}

/** Tries small shifts, and those that would make the map and the file end together, as after a long banner. */
function bestShift(text: GeneratedText, mappings: Mappings): number {
  const surplus = text.lineCount - 1 - mappings.line[mappings.count - 1];
  const candidates = new Set<number>();
  for (let distance = 0; distance <= NEARBY_SHIFTS; distance++) candidates.add(distance).add(-distance);
  for (let distance = 0; distance <= NEARBY_SHIFTS; distance++) candidates.add(surplus - distance);

  const fewestChecked =
    measureFit(text, mappings, SHIFT_SAMPLE_SIZE).checked * (mappings.count < FEW_MAPPINGS ? 1 : 0.3);
  let best = 0;
  let bestShare = Infinity;
  for (const shift of candidates) {
    if (landsOnComments(text, mappings, shift)) continue;
    const fit = measureFit(text, mappings, SHIFT_SAMPLE_SIZE, shift);
    const share = misplacedShare(fit);
    if (share < bestShare && fit.checked >= fewestChecked) [best, bestShare] = [shift, share];
  }
  return best;
}

/** A banner of stars and spaces has room for any mapping, so it would pass for a perfect fit. */
function landsOnComments(text: GeneratedText, mappings: Mappings, shift: number): boolean {
  const start = text.lineStarts[mappings.line[mappings.count >> 1] + shift];
  return start !== undefined && /^\s*(\/\/|\/\*[*!\s]*$|\*)/.test(text.slice(start, start + 8));
}

/** Moves every mapping down by `lines`. Some may end up before the file, where nothing looks. */
export function shiftMap({ mappings, parts }: SourceMap, lines: number): void {
  for (const part of parts) part.offset = { ...part.offset, line: part.offset.line + lines };
  for (let index = 0; index < mappings.count; index++) mappings.line[index] += lines;
}
