// A breach can be intended. Once somebody has accepted it, it fails nothing until it grows further.
import { groupBy } from "../util/collections";
import { formatBytes } from "../util/wording";
import type { Breach, PolicyResult } from "./check-policy";

/** Who accepted some breaches, and why. */
export interface Acceptance {
  id: string;
  by: string;
  reason: string;
  at: string;
  /** The commit of the build on whose page it was given. */
  commit: string | null;
}

export type AcceptedBreach = Breach & { acceptance: Acceptance };
export type RecordedAcceptance = Acceptance & { breaches: Breach[] };

/** New hashes and version strings move a compressed size by a few bytes. It is measured from what was accepted, so it cannot add up. */
export const NOISE_BYTES = 100;

/** By how much a breach is worse than the one that was accepted. */
function excessOver(accepted: Breach, breach: Breach): number {
  const inSize = breach.size - accepted.size;
  if (breach.growth === null || accepted.growth === null) return inSize;
  const inGrowth = breach.growth - accepted.growth;
  // The base branch moves under a request. What it adds is not the request's, and what it saves is not the request's to spend.
  return breach.limit === "maxGrowth" ? inGrowth : Math.min(inSize, inGrowth);
}

/** Takes the breaches that an acceptance covers out of those that fail. `acceptances` are newest first. */
export function applyAcceptances(
  result: PolicyResult,
  acceptances: readonly RecordedAcceptance[],
): PolicyResult & { accepted: AcceptedBreach[] } {
  const earlier = acceptances.flatMap(({ breaches, ...acceptance }) =>
    breaches.map((each) => ({ ...each, acceptance })),
  );
  const earlierById = groupBy(earlier, ({ id }) => id);
  const breaches: Breach[] = [];
  const accepted: AcceptedBreach[] = [];
  for (const breach of result.breaches) {
    const alike = earlierById.get(breach.id) ?? [];
    const cover = alike.find((each) => excessOver(each, breach) <= NOISE_BYTES);
    if (cover) accepted.push({ ...breach, acceptance: cover.acceptance });
    else if (!alike.length) breaches.push(breach);
    else {
      const since = `That is ${formatBytes(excessOver(alike[0], breach))} more than ${alike[0].acceptance.by} accepted.`;
      breaches.push({ ...breach, message: `${breach.message} ${since}` });
    }
  }
  return { ...result, breaches, accepted };
}
