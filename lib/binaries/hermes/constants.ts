// Follows constants through a function's registers, to learn what it passes to a call. Nothing is run: the
// instructions are read once from top to bottom, and any that is not known here makes its result unknown.
import { getOrCreate } from "../../util/collections";
import { type HermesBytecode, type HermesFunction, stringOf } from "./bytecode";
import { type LiteralBuffer, readLiterals, shapeOf } from "./literals";
import { type Opcode, operandAt, type Role } from "./opcodes";

/** An array, or an object whose `keys` go with its `values`. */
export type Literal = { type: "literal"; keys: string[] | null; values: Constant[] };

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
// Each key that is added later is looked for among those before it.
const MOST_ADDED_KEYS = 5000;
const MOST_HOLES = 100;

export const isLiteral = (value: Constant): value is Literal => typeof value === "object" && value?.type === "literal";

export const fieldOf = ({ keys, values }: Literal, key: string): Constant => values[keys?.indexOf(key) ?? -1];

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

const PUTS = new Set<Action>(["putByName", "putByIndex", "putBySlot", "putByValue"]);

export class ConstantReader {
  private readonly actions: (Action | undefined)[];
  private readonly strings = new Map<number, string>();
  private registers: Constant[] = [];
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
    this.registers = [];
    this.highestRegister = 0;
    for (let at = offset; body >= 0 && at < offset + size;) {
      const code = view.getUint8(at);
      const opcode = opcodes[code];
      if (!opcode || at + opcode.length > offset + size) return false;
      const action = this.actions[code];
      const [first] = opcode.operands;
      if (action) this.follow(action, opcode, at, at - offset, visitor);
      else if (first?.role === "register") this.set(operandAt(view, at, first), undefined);
      at += opcode.length;
    }
    return body >= 0;
  }

  private follow(action: Action, opcode: Opcode, at: number, place: number, visitor: ConstantVisitor): void {
    const operands: number[] = [];
    for (let index = 0; index < opcode.operands.length; index++)
      operands.push(operandAt(this.bytecode.view, at, opcode.operands[index]));
    if (PUTS.has(action)) this.put(action, operands, visitor);
    else this.set(operands[0], this.resultOf(action, opcode, operands, place, visitor));
  }

  private set(register: number, value: Constant): void {
    this.registers[register] = value;
    if (register > this.highestRegister) this.highestRegister = register;
  }

  private resultOf(
    action: Action,
    opcode: Opcode,
    operands: number[],
    place: number,
    visitor: ConstantVisitor,
  ): Constant {
    const last = operands[operands.length - 1];
    switch (action) {
      case "move":
        return this.registers[last];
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
        const args = registers.slice(1).map((register) => this.registers[register]);
        visitor.call?.(this.registers[operands[1]], args, place + opcode.length);
        return undefined;
      }
      default:
        return undefined;
    }
  }

  private put(action: Action, operands: number[], visitor: ConstantVisitor): void {
    const target = this.registers[operands[0]];
    const last = operands[operands.length - 1];
    if (!isLiteral(target)) {
      if (action === "putByName") visitor.assignment?.(this.string(last));
      return;
    }
    const value = this.registers[operands[1]];
    let key: Constant = last;
    if (action === "putByName") key = this.string(last);
    if (action === "putByValue") key = this.registers[operands[2]];
    if (!target.keys || action === "putBySlot") {
      if (typeof key === "number" && key <= target.values.length + MOST_HOLES) target.values[key] = value;
    } else if ((typeof key === "string" || typeof key === "number") && target.keys.length < MOST_ADDED_KEYS) {
      const known = target.keys.indexOf(String(key));
      target.values[known < 0 ? target.keys.push(String(key)) - 1 : known] = value;
    }
  }

  private literalOf(opcode: Opcode, operands: number[]): Literal {
    const found: Partial<Record<Role, number>> = {};
    opcode.operands.forEach(({ role }, index) => (found[role] = operands[index]));
    if (opcode.name.startsWith("NewArray"))
      return { type: "literal", keys: null, values: this.itemsAt("elements", found.elements, found.count ?? 0) };
    const shape = found.shape === undefined ? null : shapeOf(this.bytecode, found.shape);
    const count = shape?.count ?? found.count ?? 0;
    const keys = this.itemsAt("keys", shape?.keys ?? found.keys, count).map(String);
    return { type: "literal", keys, values: this.itemsAt("values", found.values, count) };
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
