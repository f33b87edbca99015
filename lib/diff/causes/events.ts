// What happened to a cause: a code for programs, and words for people.
import { listOf } from "../../util/wording";
import type { Cause, LoadMove, PackageDiff } from "../types";

export type CauseEvent = Pick<Cause, "change" | "event">;

export const ADDED: CauseEvent = { change: "added", event: "is new" };
export const REMOVED: CauseEvent = { change: "removed", event: "is gone" };

export function packageEvent({ versions, copies, isMapOneSided }: PackageDiff): CauseEvent | undefined {
  // Its other copies and versions may be in the file that has no map.
  if (isMapOneSided) return undefined;
  if (copies.base && copies.head && copies.delta) {
    return { change: "copies", event: `now ships ${copies.head === 1 ? "once" : `${copies.head} times`}` };
  }
  if (versions.base.length && versions.head.length && versions.base.join() !== versions.head.join()) {
    return { change: "version", event: `went from ${listOf(versions.base)} to ${listOf(versions.head)}` };
  }
  return undefined;
}

export function loadEvent(move: LoadMove | undefined): CauseEvent | undefined {
  return move && { change: "load", event: move.to === "initial" ? "now loads at start" : "now loads on demand" };
}

/** Any of a cause's figures may stand beside the verb, so it grew or shrank only if all of them say so. */
export function sizeEvent({ bytes, gzip, initial }: Pick<Cause, "bytes" | "gzip" | "initial">): CauseEvent {
  if (!bytes.delta && initial.bytes) return { change: "load", event: "loads at another time" };
  const figures = [bytes.delta, gzip.delta, initial.bytes, initial.gzip];
  if (figures.every((figure) => figure >= 0)) return { change: "grew", event: "grew" };
  if (figures.every((figure) => figure <= 0)) return { change: "shrank", event: "shrank" };
  if (bytes.delta * initial.bytes < 0) {
    return { change: "changed", event: `changed, and ${initial.bytes > 0 ? "more" : "less"} of it loads at start` };
  }
  if (bytes.delta * gzip.delta < 0) {
    return { change: "changed", event: `changed, and compresses ${gzip.delta > 0 ? "worse" : "better"}` };
  }
  return { change: "changed", event: "changed" };
}
