import { sumOf } from "../util/collections";
import type { Pair } from "./changes";
import type { WholeModule } from "./match-modules";

export const SHIFTED_SHARES = "shifted shares of bytecode tables";

// Beyond this, something has changed how the module is compiled, and that is worth seeing.
const MOST_BYTES = 100;
const MOST_SHARE = 0.05;

const isInBytecode = ({ places }: WholeModule): boolean => places.every(({ file }) => file.kind === "hermes");
const sharedBytesOf = ({ places }: WholeModule): number => sumOf(places, ({ module }) => module.sharedBytes ?? 0);

/**
 * In bytecode, a module's size moves a little with all the others: its strings get other users and other ids, and
 * ids take one to four bytes. This is that movement for a module whose source has not changed, and otherwise 0.
 */
export function bytecodeShiftOf({ base, head }: Pair<WholeModule>): number {
  if (!base || !head || !isInBytecode(base) || !isInBytecode(head)) return 0;
  if (!base.module.hash || base.module.hash !== head.module.hash) return 0;
  const delta = head.bytes - base.bytes;
  const ownDelta = delta - (sharedBytesOf(head) - sharedBytesOf(base));
  return Math.min(Math.abs(delta), Math.abs(ownDelta)) <= Math.max(MOST_BYTES, base.bytes * MOST_SHARE) ? delta : 0;
}
