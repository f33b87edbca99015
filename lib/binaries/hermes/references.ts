import { aligned, type HermesBytecode, type HermesFunction } from "./bytecode";
import { shapeOf } from "./literals";
import { operandAt, type Role } from "./opcodes";

const FEW_BODIES = 2;
const MOST_UNDECODED = 0.05;

/** What the instructions of every body point to, as columns in file order. */
export class References {
  /** The instruction's distance from the start of its body. */
  readonly place: number[] = [];
  readonly role: Role[] = [];
  /** An id, an offset into a literal buffer, or the place in the file of a table of cases. */
  readonly target: number[] = [];
  /** How many literals or cases lie at `target`. */
  readonly count: number[] = [];
  /** By body, its first reference. A last item ends the last body's. */
  readonly firstOf: number[] = [0];
  /** How many bodies do not decode to their end, or point to what the file lacks. They have no references. */
  undecoded = 0;

  constructor(private readonly bytecode: HermesBytecode) {
    for (const body of bytecode.bodies) {
      if (!this.decode(body)) {
        this.undecoded++;
        this.dropFrom(this.firstOf[this.firstOf.length - 1]);
      }
      this.firstOf.push(this.place.length);
    }
    // With the opcodes of another Hermes, short bodies still decode by chance, to references that mean nothing.
    if (this.undecoded > Math.max(FEW_BODIES, bytecode.bodies.length * MOST_UNDECODED)) {
      this.undecoded = bytecode.bodies.length;
      this.dropFrom(0);
      this.firstOf.fill(0);
    }
  }

  private dropFrom(first: number): void {
    for (const column of [this.place, this.role, this.target, this.count]) column.length = first;
  }

  private decode({ offset, size }: HermesFunction): boolean {
    const { view, opcodes } = this.bytecode;
    const end = offset + size;
    for (let at = offset; at < end;) {
      const opcode = opcodes[view.getUint8(at)];
      if (!opcode || at + opcode.length > end) return false;
      const { pointers } = opcode;
      let count = opcode.count ? operandAt(view, at, opcode.count) : 0;
      for (let index = 0; index < pointers.length; index++) {
        const { role } = pointers[index];
        let target = operandAt(view, at, pointers[index]);
        if (role === "cases") target = aligned(at + target);
        // An object's shape comes before its values, and says how many they are.
        if (role === "shape") count = shapeOf(this.bytecode, target)?.count ?? 0;
        if (!this.exists(role, target, count)) return false;
        this.place.push(at - offset);
        this.role.push(role);
        this.target.push(target);
        this.count.push(count);
      }
      at += opcode.length;
    }
    return true;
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
