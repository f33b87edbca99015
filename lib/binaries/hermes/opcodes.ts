import { CLASSIC_OPCODES, V1_OPCODES } from "./opcode-lists";

/** What an operand means, by its letter in the lists. */
const ROLES = {
  r: "register",
  s: "string",
  f: "function",
  n: "bigint",
  x: "regexp",
  h: "shape",
  // Offsets into the literal buffers.
  a: "elements",
  k: "keys",
  v: "values",
  /** The distance from the instruction to its table of strings and jumps. */
  t: "cases",
  /** How many elements, keys, values or cases there are. */
  c: "count",
} as const;

export type Role = (typeof ROLES)[keyof typeof ROLES] | "number";

export interface Operand {
  role: Role;
  /** From the opcode's own byte. */
  offset: number;
  width: number;
}

export interface Opcode {
  name: string;
  /** Of the whole instruction. */
  length: number;
  operands: Operand[];
  /** The operands that lead to something outside the instruction. */
  pointers: Operand[];
  count: Operand | undefined;
}

const NOT_POINTERS: readonly Role[] = ["register", "number", "count"];
// No release of React Native has version 97, and its instructions changed many times under that one number.
const UNRELEASED_VERSION = 97;

/** A version's instructions by opcode. Empty if they are unknown. */
export function opcodesOf(version: number): Opcode[] {
  if (version === UNRELEASED_VERSION) return [];
  return (version < UNRELEASED_VERSION ? CLASSIC_OPCODES : V1_OPCODES)
    .filter(([, , versions]) => versions?.includes(version) ?? true)
    .flatMap(([operands, names]) => names.split(" ").map((name) => describe(name, operands)));
}

function describe(name: string, codes: string): Opcode {
  const operands: Operand[] = [];
  let length = 1;
  for (const code of codes.split(" ").filter(Boolean)) {
    const width = Number(code.at(-1));
    operands.push({ role: ROLES[code[0] as keyof typeof ROLES] ?? "number", offset: length, width });
    length += width;
  }
  const pointers = operands.filter(({ role }) => !NOT_POINTERS.includes(role));
  return { name, length, operands, pointers, count: operands.find(({ role }) => role === "count") };
}

/** An operand of the instruction at `at`: an unsigned integer, or a double if it is eight bytes wide. */
export function operandAt(view: DataView, at: number, { offset, width }: Operand): number {
  if (width === 1) return view.getUint8(at + offset);
  if (width === 2) return view.getUint16(at + offset, true);
  return width === 4 ? view.getUint32(at + offset, true) : view.getFloat64(at + offset, true);
}
