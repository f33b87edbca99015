import { search } from "../../sourcemap/binary-search";
import type { Heading } from "../../sourcemap/generated-text";
import type { Place } from "../../sourcemap/types";
import { PartedText } from "../parted-text";
import { type HermesBytecode, type HermesFunction, stringOf } from "./bytecode";

const LONGEST_HEADING_NAME = 60;

/** Bytecode as a map sees it: one line, whose columns are virtual offsets. */
export class BytecodeText extends PartedText {
  constructor(
    bytes: Uint8Array,
    readonly bytecode: HermesBytecode,
  ) {
    super(bytes, () => headingsOf(bytecode));
  }

  /** The function whose code holds an address of a stack or map, with the name that a stack prints for it. */
  functionAt(address: number): (HermesFunction & { name: string }) | null {
    const found = this.lastStartingBy(address);
    if (!found || address >= found.virtualOffset + found.size) return null;
    return { ...found, name: stringOf(this.bytecode, found.nameId, Infinity) };
  }

  override offsetAt(_line: number, column: number): number {
    const found = this.lastStartingBy(column);
    return found && column <= found.virtualOffset + found.size
      ? found.offset + column - found.virtualOffset
      : this.bytes.length + 1;
  }

  /** Tables have no address, and get that of the nearest function. */
  override placeAt(offset: number): Place {
    const { bodies } = this.bytecode;
    const body = bodies[Math.max(0, search(0, bodies.length, (index) => bodies[index].offset <= offset) - 1)];
    if (!body) return { line: 0, column: 0 };
    const inBody = Math.max(0, Math.min(offset - body.offset, body.size - 1));
    return { line: 0, column: body.virtualOffset + inBody };
  }

  private lastStartingBy(address: number): HermesFunction | undefined {
    const { functions } = this.bytecode;
    return functions[search(0, functions.length, (index) => functions[index].virtualOffset <= address) - 1];
  }
}

function headingsOf(bytecode: HermesBytecode): Heading[] {
  const tables = bytecode.tables.map(({ name, start }) => ({ offset: start, title: name }));
  const bodies = bytecode.bodies.map(({ offset, size, virtualOffset, nameId }) => {
    const name = stringOf(bytecode, nameId, LONGEST_HEADING_NAME).replace(/\s/g, " ") || "(anonymous)";
    return { offset, title: `function ${name}: ${size} bytes at address ${virtualOffset}` };
  });
  return [...tables, ...bodies].sort((a, b) => a.offset - b.offset);
}
