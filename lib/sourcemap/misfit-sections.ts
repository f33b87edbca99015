import { FEW_MAPPINGS, placementOf } from "./fit";
import type { GeneratedText } from "./generated-text";
import { NONE } from "./mappings";
import type { SourceMap } from "./types";

const MISFIT_SHARE = 0.25;
// An edit to a file moves all that comes after it, so a map of an older build has many sections that do not fit.
const MOST_MISFITS = 0.1;

/** Unmaps the odd section that describes other code among sections that fit. Returns how many there were. */
export function dropMisfitSections(text: GeneratedText, { mappings, sources, parts }: SourceMap): number {
  if (parts.length < 2) return 0;
  const tallies = new Map(parts.map((part) => [part, { checked: 0, misplaced: 0 }]));
  const tallyAt = (index: number): { checked: number; misplaced: number } | undefined =>
    mappings.source[index] < 0 ? undefined : tallies.get(sources[mappings.source[index]].part);
  for (let index = 0; index < mappings.count; index++) {
    const tally = tallyAt(index);
    if (!tally) continue;
    tally.checked++;
    if (placementOf(text, mappings, index) !== "sound") tally.misplaced++;
  }

  const all = [...tallies.values()];
  const misfits = new Set(all.filter(({ checked, misplaced }) => misplaced > checked * MISFIT_SHARE));
  const rest = all.filter((tally) => !misfits.has(tally));
  const soundCount = rest.reduce((sum, { checked, misplaced }) => sum + checked - misplaced * FEW_MAPPINGS, 0);
  if (misfits.size > Math.max(1, parts.length * MOST_MISFITS) || soundCount < FEW_MAPPINGS) return 0;
  for (let index = 0; index < mappings.count; index++) {
    const tally = tallyAt(index);
    if (tally && misfits.has(tally)) mappings.source[index] = NONE;
  }
  return misfits.size;
}
