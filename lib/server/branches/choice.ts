import type { Build } from "../generated/client";

export const SHORTEST_SHA = 7;

/** A baseline that is not loaded yet. */
export interface Choice {
  id: string;
  /** The end of the sentence "Compared with NAME, …". */
  why: string;
}

/** Builds that release 0.1 stored follow the rules for a branch, whatever they are of. */
export const requestOf = ({ pullRequest, takesAnyAncestor }: Build): number | null =>
  takesAnyAncestor ? null : pullRequest;
