import { type Layout, type Owner, sourceOf } from "../formats/layout";

/** The set of those who use nothing. */
export const NOBODY = 0;
/** No owner has this number. It is a small integer, as they are, which keeps their arrays fast. */
export const NO_USER = -(2 ** 30);

/** One set's bytes, as they are handed to its members in turn. */
interface Deal {
  members: Owner[];
  /** What each has still to get. */
  shares: number[];
  turn: number;
}

/**
 * Who uses each cell (a byte, or a whole function body) of a file in which things are stored once however many use them.
 * A cell holds the id of its set of users. All of one user's cells must be given together: then each set is another set
 * and one more user, equal sets get one id, and a use takes constant time.
 */
export class Sharing {
  readonly sets: Int32Array;
  private readonly parents: number[] = [NOBODY];
  private readonly newest: Owner[] = [NO_USER];
  /** What each set became when a user last joined it. */
  private readonly grown: number[] = [NOBODY];
  private readonly totals: number[] = [0];
  private readonly deals = new Map<number, Deal>();

  constructor(cells: number) {
    this.sets = new Int32Array(cells);
  }

  use(user: Owner, start: number, end: number): void {
    const { sets, parents, newest, grown } = this;
    let before = -1;
    let after = NOBODY;
    for (let cell = start; cell < end; cell++) {
      if (sets[cell] !== before) {
        before = sets[cell];
        if (newest[before] === user) after = before;
        else if (newest[grown[before]] === user) after = grown[before];
        else {
          after = grown[before] = parents.push(before) - 1;
          newest.push(user);
          grown.push(NOBODY);
          this.totals.push(0);
        }
      }
      sets[cell] = after;
    }
  }

  isShared(set: number): boolean {
    return this.parents[set] !== NOBODY;
  }

  /** Announces bytes of a set. All must be announced before any is claimed. */
  weigh(set: number, bytes: number): void {
    this.totals[set] += bytes;
  }

  /** Claims up to `end` for a set's members, so that in the end each has an equal part of all its bytes. */
  claim(layout: Layout, set: number, end: number): void {
    if (!this.isShared(set)) return layout.claim(end, this.newest[set]);
    const deal = this.deals.get(set) ?? this.startDeal(layout, set);
    for (let at = layout.length; at < end && deal.turn < deal.members.length;) {
      const bytes = Math.min(deal.shares[deal.turn], end - at);
      at += bytes;
      layout.claim(at, deal.members[deal.turn]);
      deal.shares[deal.turn] -= bytes;
      if (!deal.shares[deal.turn]) deal.turn++;
    }
  }

  private startDeal(layout: Layout, set: number): Deal {
    const bytes = this.totals[set];
    const members: Owner[] = [];
    for (let each = set; each !== NOBODY; each = this.parents[each]) members.push(this.newest[each]);
    const oddBytes = bytes % members.length;
    const evenShare = ((bytes - oddBytes) / members.length) | 0;
    const deal: Deal = { members: [], shares: [], turn: 0 };
    // Each set starts at another member, or the same ones would get every odd byte.
    for (let turn = 0; turn < (evenShare ? members.length : oddBytes); turn++) {
      const owner = members[(turn + set) % members.length];
      const share = turn < oddBytes ? evenShare + 1 : evenShare;
      deal.members.push(owner);
      deal.shares.push(share);
      if (owner >= 0) layout.sharedBytes[sourceOf(owner)] = (layout.sharedBytes[sourceOf(owner)] ?? 0) + share;
    }
    // What code of no module uses as well never leaves.
    if (members.every((owner) => owner >= 0)) layout.sharedParts.push({ sources: members.map(sourceOf), bytes });
    this.deals.set(set, deal);
    return deal;
  }
}
