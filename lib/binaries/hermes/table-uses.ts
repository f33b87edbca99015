import type { Owner } from "../../formats/layout";
import { getOrCreate } from "../../util/collections";
import { NO_USER, Sharing } from "../sharing";
import { functionHeaderLengthOf, type HermesBytecode, longEntryOf, type Span } from "./bytecode";
import { asUser, type FunctionOwners } from "./function-owners";
import { type LiteralBuffer, readLiterals, shapeOf } from "./literals";
import type { References } from "./references";

/** All that one owner has: whole functions by index, and runs of references. */
export interface Holdings {
  functions: number[];
  references: Span[];
}

// Real files take two to four steps for each byte. Many strings that overlap could take the square of that.
const MOST_STEPS_PER_BYTE = 50;
const MOST_STEPS = 2 ** 30 - 1;
const IS_IDENTIFIER = 0x80000000;

export function holdingsOf(
  { functions }: HermesBytecode,
  { firstOf, place }: References,
  { owners, mixed }: FunctionOwners,
): Map<Owner, Holdings> {
  const holdings = new Map<Owner, Holdings>();
  const of = (owner: Owner): Holdings =>
    getOrCreate(holdings, asUser(owner), () => ({ functions: [], references: [] }));
  const addReferences = ({ references }: Holdings, start: number, end: number): void => {
    const last = references.at(-1);
    if (last?.end === start) last.end = end;
    else if (end > start) references.push({ start, end });
  };
  for (let index = 0; index < functions.length; index++) {
    const { body } = functions[index];
    const held = of(owners[index]);
    held.functions.push(index);
    if (body >= 0 && !mixed.has(index)) addReferences(held, firstOf[body], firstOf[body + 1]);
  }
  for (const [index, stretches] of mixed) {
    const { body } = functions[index];
    let start = firstOf[body];
    for (const stretch of body < 0 ? [] : stretches) {
      let end = start;
      while (end < firstOf[body + 1] && place[end] < stretch.end) end++;
      addReferences(of(stretch.owner), start, end);
      start = end;
    }
  }
  return holdings;
}

/** Finds who uses each byte of the tables before the bodies. The cell after those bytes is the first body's, and so on. */
export class TableUses {
  readonly sharing: Sharing;
  private readonly hashes: Int32Array;
  private readonly starts: number[];
  /** By function, the string that keeps its text for `toString`. */
  private readonly sources = new Map<number, number>();
  /** By string, its last user, so that each user goes over it once. */
  private readonly lastUsers: Int32Array;
  private readonly visitor = { string: (id: number): void => this.string(id) };
  private user: Owner = 0;
  private stepsLeft: number;

  constructor(
    private readonly bytecode: HermesBytecode,
    private readonly references: References,
  ) {
    const { view, sections, code, bodies, strings } = bytecode;
    this.sharing = new Sharing(code.start + bodies.length);
    this.hashes = placesOfHashes(bytecode);
    this.starts = ownStartsOf(bytecode);
    this.lastUsers = new Int32Array(strings.length).fill(NO_USER);
    this.stepsLeft = Math.min(MOST_STEPS_PER_BYTE * view.byteLength, MOST_STEPS);
    for (let at = sections.functionSources.start; at < sections.functionSources.end; at += 8)
      this.sources.set(view.getUint32(at, true), at);
  }

  /** Each user is added once. */
  add(user: Owner, holdings: Holdings): void {
    this.user = user;
    for (const index of holdings.functions) this.function(index);
    for (const { start, end } of holdings.references) {
      this.stepsLeft -= end - start;
      if (this.stepsLeft > 0) this.follow(start, end);
    }
  }

  /** Once all users are added: a string's entries have the users of its small entry's first byte. */
  finish(): void {
    const { view, sections, strings } = this.bytecode;
    const { sets } = this.sharing;
    for (let id = 0; id < strings.length; id++) {
      const entry = sections.stringEntries.start + 4 * id;
      const set = sets[entry];
      const hash = this.hashes[id];
      const long = longEntryOf(view, sections, id);
      for (let byte = 0; byte < 4; byte++) {
        sets[entry + byte] = set;
        if (hash) sets[hash + byte] = set;
      }
      if (long !== null && long < sections.longStringEntries.end) sets.fill(set, long, long + 8);
    }
  }

  private follow(start: number, end: number): void {
    const { role, target } = this.references;
    for (let index = start; index < end; index++) {
      if (role[index] === "string") this.string(target[index]);
      else if (role[index] !== "function" && this.stepsLeft > 0) this.reference(index);
    }
  }

  private use(start: number, end: number): void {
    if (this.stepsLeft <= 0) return;
    this.stepsLeft -= end - start;
    this.sharing.use(this.user, start, end);
  }

  private function(index: number): void {
    const { view, version, sections, functions, code } = this.bytecode;
    const { nameId, body } = functions[index];
    const length = functionHeaderLengthOf(version);
    const header = sections.functionHeaders.start + index * length;
    this.sharing.use(this.user, header, header + length);
    if (body >= 0) this.sharing.use(this.user, code.start + body, code.start + body + 1);
    this.string(nameId);
    const source = this.sources.get(index);
    if (source === undefined) return;
    this.use(source, source + 8);
    this.string(view.getUint32(source + 4, true));
  }

  private reference(index: number): void {
    const { view, sections } = this.bytecode;
    const role = this.references.role[index];
    const target = this.references.target[index];
    const count = this.references.count[index];
    switch (role) {
      case "bigint":
        return this.stored(sections.bigIntEntries, sections.bigIntStorage, target);
      case "regexp":
        return this.stored(sections.regExpEntries, sections.regExpStorage, target);
      case "shape":
        this.use(sections.shapes.start + 8 * target, sections.shapes.start + 8 * target + 8);
        return this.literals("keys", shapeOf(this.bytecode, target)?.keys ?? 0, count);
      case "elements":
      case "keys":
      case "values":
        return this.literals(role, target, count);
      case "cases":
        this.stepsLeft -= count;
        for (let at = target; at < target + 8 * count; at += 8) this.string(view.getUint32(at, true));
    }
  }

  private string(id: number): void {
    const { sections, strings } = this.bytecode;
    if (id >= strings.length || this.lastUsers[id] === this.user) return;
    this.lastUsers[id] = this.user;
    const { offset, bytes } = strings[id];
    const entry = sections.stringEntries.start + 4 * id;
    this.use(entry, entry + 1);
    this.use(this.starts[id], offset + bytes);
  }

  private literals(buffer: LiteralBuffer, offset: number, count: number): void {
    const end = readLiterals(this.bytecode, buffer, offset, count, this.visitor);
    this.use(Math.min(this.bytecode.sections[buffer].start + offset, end), end);
  }

  /** An entry of an offset and a length, and the bytes that it stands for. */
  private stored(entries: Span, storage: Span, id: number): void {
    const { view } = this.bytecode;
    const entry = entries.start + 8 * id;
    const start = storage.start + view.getUint32(entry, true);
    const end = start + view.getUint32(entry + 4, true);
    this.use(entry, entry + 8);
    if (end <= storage.end) this.use(start, end);
  }
}

/** By string, where its hash is; 0 for a string that is no identifier. Kinds are listed as runs. */
function placesOfHashes({ view, sections, strings }: HermesBytecode): Int32Array {
  const places = new Int32Array(strings.length);
  let hash = sections.identifierHashes.start;
  let id = 0;
  for (let at = sections.stringKinds.start; at < sections.stringKinds.end; at += 4) {
    const run = view.getUint32(at, true);
    const end = Math.min(strings.length, id + (run & ~IS_IDENTIFIER));
    for (; run & IS_IDENTIFIER && id < end && hash < sections.identifierHashes.end; id++, hash += 4) places[id] = hash;
    id = end;
  }
  return places;
}

/**
 * By string, where the bytes start that it pays for. The compiler lays a string's start over the end of any other that
 * happens to match. Without that other it would find another, so those bytes are not shared: they are the first one's.
 * A string that lies wholly inside another does share its bytes.
 */
function ownStartsOf({ sections: { stringStorage }, strings }: HermesBytecode): number[] {
  // By byte of the storage, how far the strings that start before it reach.
  const reach = new Int32Array(stringStorage.end - stringStorage.start + 2);
  for (const { offset, bytes } of strings) {
    const after = offset - stringStorage.start + 1;
    if (bytes) reach[after] = Math.max(reach[after], offset + bytes);
  }
  keepHighest(reach);
  return strings.map(({ offset, bytes }) => {
    const covered = reach[offset - stringStorage.start];
    return covered > offset && covered < offset + bytes ? covered : offset;
  });
}

function keepHighest(values: Int32Array): void {
  for (let at = 1; at < values.length; at++) if (values[at] < values[at - 1]) values[at] = values[at - 1];
}
