import { aligned, type HermesBytecode, type HermesFunction } from "./bytecode";
import { shapeOf } from "./literals";
import { type Opcode, operandAt, type Role } from "./opcodes";

const FEW_BODIES = 2;
const MOST_UNDECODED = 0.05;
const ONE_STRING = 1;
const OTHER_POINTERS = 2;

/** What the instructions of every body point to, as columns in file order. */
export class References {
  /** The instruction's distance from the start of its body. */
  readonly place: Uint32Array;
  readonly role: Role[] = [];
  /** An id, an offset into a literal buffer, or the place in the file of a table of cases. */
  readonly target: Uint32Array;
  /** How many literals or cases lie at `target`. */
  readonly count: Uint32Array;
  /** By body, its first reference. A last item ends the last body's. */
  readonly firstOf: number[] = [0];
  /** How many bodies do not decode to their end, or point to what the file lacks. They have no references. */
  undecoded = 0;
  /** By opcode; 0 for one that is unknown. */
  private readonly lengths = new Uint8Array(256);
  /** By opcode: ONE_STRING, OTHER_POINTERS, or 0 for one without pointers. */
  private readonly kinds = new Uint8Array(256);

  constructor(private readonly bytecode: HermesBytecode) {
    bytecode.opcodes.forEach(({ length, pointers }, code) => {
      this.lengths[code] = length;
      if (pointers.length)
        this.kinds[code] = pointers.length === 1 && pointers[0].role === "string" ? ONE_STRING : OTHER_POINTERS;
    });
    // No instruction has more than one reference for every three bytes. Pages that are never written cost no memory.
    const room = Math.ceil((bytecode.code.end - bytecode.code.start) / 3);
    [this.place, this.target, this.count] = [new Uint32Array(room), new Uint32Array(room), new Uint32Array(room)];
    for (const body of bytecode.bodies) {
      if (!this.decode(body)) {
        this.undecoded++;
        this.role.length = this.firstOf[this.firstOf.length - 1];
      }
      this.firstOf.push(this.role.length);
    }
    // With the opcodes of another Hermes, short bodies still decode by chance, to references that mean nothing.
    if (this.undecoded > Math.max(FEW_BODIES, bytecode.bodies.length * MOST_UNDECODED)) {
      this.undecoded = bytecode.bodies.length;
      this.role.length = 0;
      this.firstOf.fill(0);
    }
  }

  /** The hot loop. Most instructions point to nothing, and most of the rest to one string. */
  private decode({ offset, size }: HermesFunction): boolean {
    const { view, opcodes, strings } = this.bytecode;
    const { lengths, kinds } = this;
    const end = offset + size;
    let at = offset;
    while (at < end) {
      const code = view.getUint8(at);
      const next = at + lengths[code];
      if (next === at || next > end) return false;
      if (kinds[code] === ONE_STRING) {
        const id = operandAt(view, at, opcodes[code].pointers[0]);
        if (id >= strings.length) return false;
        this.add(at - offset, "string", id, 0);
      } else if (kinds[code] === OTHER_POINTERS && !this.addPointers(opcodes[code], at, at - offset)) return false;
      at = next;
    }
    return true;
  }

  private addPointers(opcode: Opcode, at: number, place: number): boolean {
    const { view } = this.bytecode;
    let count = opcode.count ? operandAt(view, at, opcode.count) : 0;
    for (let index = 0; index < opcode.pointers.length; index++) {
      const { role } = opcode.pointers[index];
      let target = operandAt(view, at, opcode.pointers[index]);
      if (role === "cases") target = aligned(at + target);
      // An object's shape comes before its values, and says how many they are.
      if (role === "shape") count = shapeOf(this.bytecode, target)?.count ?? 0;
      if (!this.exists(role, target, count)) return false;
      this.add(place, role, target, count);
    }
    return true;
  }

  private add(place: number, role: Role, target: number, count: number): void {
    const next = this.role.push(role) - 1;
    this.place[next] = place;
    this.target[next] = target;
    this.count[next] = count;
  }

  private exists(role: Role, target: number, count: number): boolean {
    const { strings, functions, sections, code } = this.bytecode;
    switch (role) {
      case "string":
        return target < strings.length;
      case "function":
        return target < functions.length;
      case "bigint":
        return sections.bigIntEntries.start + 8 * target < sections.bigIntEntries.end;
      case "regexp":
        return sections.regExpEntries.start + 8 * target < sections.regExpEntries.end;
      case "shape":
        return sections.shapes.start + 8 * target < sections.shapes.end;
      case "elements":
      case "keys":
      case "values":
        return sections[role].start + target <= sections[role].end;
      default:
        return target + 8 * count <= code.end;
    }
  }
}
