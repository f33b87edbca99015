// Follows constants through a function's registers, to learn what it passes to a call. Nothing is run: the
// instructions are read once from top to bottom, and any that is not known here makes its result unknown.
import { getOrCreate } from "../../util/collections";
import { type HermesBytecode, type HermesFunction, stringOf } from "./bytecode";
import { type LiteralBuffer, readLiterals, shapeOf } from "./literals";
import { type Opcode, operandAt, type Role } from "./opcodes";

/** An array or object. An array's keys are its indexes. */
export type Literal = { type: "literal"; keys: string[]; items: Map<string, Constant> };

/** Undefined is also all that is unknown. */
export type Constant =
  | Literal
  | { type: "closure"; function: number }
  /** A property, or global variable, that the instruction at `place` has read. */
  | { type: "property"; name: string; place: number }
  | string
  | number
  | boolean
  | null
  | undefined;

/** Places are distances from the start of the body. */
export interface ConstantVisitor {
  /** `end` is the place after the call. */
  call?(callee: Constant, args: Constant[], end: number): void;
  /** A property is set on something other than a literal. */
  assignment?(name: string): void;
  /** A literal is made. It may get more items later. */
  literal?(literal: Literal): void;
}

const LONGEST_STRING = 2000;
const MOST_ARGUMENTS = 8;

export const isLiteral = (value: Constant): value is Literal => typeof value === "object" && value?.type === "literal";

type Action =
  | "move"
  | "number"
  | "integer"
  | "zero"
  | "null"
  | "string"
  | "closure"
  | "get"
  | "literal"
  | "putByName"
  | "putByIndex"
  | "putBySlot"
  | "putByValue"
  | "shortCall"
  | "call";

const ACTIONS: [RegExp, Action][] = [
  [/^Mov/, "move"],
  [/^LoadConst(UInt8|Double)/, "number"],
  [/^LoadConstInt/, "integer"],
  [/^LoadConstZero/, "zero"],
  [/^LoadConstNull/, "null"],
  [/^LoadConstString/, "string"],
  [/^CreateClosure/, "closure"],
  [/^(Try)?GetById/, "get"],
  [/^New(Array|Object)/, "literal"],
  [/^(Try)?Put\w*ById(?!x)|^DefineOwnById/, "putByName"],
  [/OwnByIndex|InDenseArray/, "putByIndex"],
  [/^PutOwnBySlotIdx/, "putBySlot"],
  [/^(Put|Define)OwnByVal/, "putByValue"],
  [/^Call\d/, "shortCall"],
  [/^Call(Long)?$/, "call"],
];

export class ConstantReader {
  private readonly actions: (Action | undefined)[];
  private readonly strings = new Map<number, string>();
  private registers = new Map<number, Constant>();
  private highestRegister = 0;
  /** Instructions can name one large buffer again and again, so all readings together get only so many items. */
  private itemsLeft: number;

  constructor(private readonly bytecode: HermesBytecode) {
    this.actions = bytecode.opcodes.map(({ name }) => ACTIONS.find(([pattern]) => pattern.test(name))?.[1]);
    this.itemsLeft = bytecode.view.byteLength;
  }

  /** False if the body does not decode to its end. */
  read({ offset, size, body }: HermesFunction, visitor: ConstantVisitor): boolean {
    const { view, opcodes } = this.bytecode;
    this.registers = new Map();
    this.highestRegister = 0;
    for (let at = offset; body >= 0 && at < offset + size;) {
      const code = view.getUint8(at);
      const opcode = opcodes[code];
      if (!opcode || at + opcode.length > offset + size) return false;
      const operands = opcode.operands.map((operand) => operandAt(view, at, operand));
      const action = this.actions[code];
      if (action?.startsWith("put")) this.put(action, operands, visitor);
      else if (opcode.operands[0]?.role === "register") {
        this.registers.set(operands[0], this.resultOf(action, opcode, operands, at - offset, visitor));
        this.highestRegister = Math.max(this.highestRegister, operands[0]);
      }
      at += opcode.length;
    }
    return body >= 0;
  }

  private resultOf(
    action: Action | undefined,
    opcode: Opcode,
    operands: number[],
    place: number,
    visitor: ConstantVisitor,
  ): Constant {
    const last = operands[operands.length - 1];
    switch (action) {
      case "move":
        return this.registers.get(last);
      case "number":
        return last;
      case "integer":
        return last | 0;
      case "zero":
        return 0;
      case "null":
        return null;
      case "string":
        return this.string(last);
      case "closure":
        return { type: "closure", function: last };
      case "get":
        return { type: "property", name: this.string(last), place };
      case "literal": {
        const literal = this.literalOf(opcode, operands);
        visitor.literal?.(literal);
        return literal;
      }
      case "shortCall":
      case "call": {
        // The first argument is `this`. A long call's lie at the top of the frame, from there downwards.
        const registers =
          action === "shortCall"
            ? operands.slice(2)
            : Array.from({ length: Math.min(last, MOST_ARGUMENTS) }, (_, index) => this.highestRegister - index);
        const args = registers.slice(1).map((register) => this.registers.get(register));
        visitor.call?.(this.registers.get(operands[1]), args, place + opcode.length);
        return undefined;
      }
      default:
        return undefined;
    }
  }

  private put(action: Action, operands: number[], visitor: ConstantVisitor): void {
    const target = this.registers.get(operands[0]);
    const last = operands[operands.length - 1];
    if (!isLiteral(target)) {
      if (action === "putByName") visitor.assignment?.(this.string(last));
      return;
    }
    let key: Constant = last;
    if (action === "putByName") key = this.string(last);
    if (action === "putBySlot") key = target.keys[last];
    if (action === "putByValue") key = this.registers.get(operands[2]);
    if (typeof key === "string" || typeof key === "number")
      target.items.set(String(key), this.registers.get(operands[1]));
  }

  private literalOf(opcode: Opcode, operands: number[]): Literal {
    const operand = (wanted: Role): number | undefined =>
      operands[opcode.operands.findIndex(({ role }) => role === wanted)];
    const shapeId = operand("shape");
    const shape = shapeId === undefined ? null : shapeOf(this.bytecode, shapeId);
    const count = shape?.count ?? operand("count") ?? 0;
    const keys = this.itemsAt("keys", shape?.keys ?? operand("keys"), count).map(String);
    const values = keys.length
      ? this.itemsAt("values", operand("values"), count)
      : this.itemsAt("elements", operand("elements"), count);
    return { type: "literal", keys, items: new Map(values.map((value, at) => [keys[at] ?? String(at), value])) };
  }

  private itemsAt(buffer: LiteralBuffer, offset: number | undefined, count: number): Constant[] {
    const items: Constant[] = [];
    if (offset === undefined || count > this.itemsLeft) return items;
    this.itemsLeft -= count;
    readLiterals(this.bytecode, buffer, offset, count, {
      string: (id) => void items.push(this.string(id)),
      other: (value) => void items.push(value),
    });
    return items;
  }

  private string(id: number): string {
    return getOrCreate(this.strings, id, () => stringOf(this.bytecode, id, LONGEST_STRING));
  }
}
