/** How well a stack fits a build, from worst to best. "unknown": no frame could be held against code. */
const STACK_FITS = ["mismatch", "unknown", "plausible", "exact"] as const;
export type StackFit = (typeof STACK_FITS)[number];

/** The first of some releases or targets that a stack fits best. They are tried in order, until one fits exactly. */
export async function bestFitOf<T>(
  candidates: readonly T[],
  fitOf: (candidate: T) => Promise<StackFit>,
): Promise<{ best: T; fit: StackFit }> {
  let found = { best: candidates[0], fit: STACK_FITS[0] as StackFit };
  for (const candidate of candidates) {
    const fit = await fitOf(candidate);
    if (STACK_FITS.indexOf(fit) > STACK_FITS.indexOf(found.fit)) found = { best: candidate, fit };
    if (fit === "exact") break;
  }
  return found;
}
